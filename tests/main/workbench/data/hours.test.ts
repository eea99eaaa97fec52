import { expect, test } from 'vitest';
import { testProject } from '../../../support/backend.ts';
import { lake, modelOf } from '../../../support/models.ts';

const CLOCK = ['00', '01', '02', '02', '03', '04'];
const text = `time,Flow (m3/s)\n${CLOCK.map((hour, at) => `2021-10-31 ${hour}:00,${at === 3 ? '' : at + 1}`).join('\n')}`;
const file = { name: 'gauge.csv', bytes: new TextEncoder().encode(text) };

test('a project in hours keeps a file’s step, and its series is filled, corrected, compared and exported in times', async () => {
  const model = modelOf({ elements: [lake()], step: '1h', timeZone: 'Europe/Berlin' });
  const { call } = await testProject({ model, series: [] });
  const name = 'Flow';
  expect((await call('data.import', { file })).series).toMatchObject([
    { step: '1h', start: '2021-10-31T00:00+02:00', end: '2021-10-31T04:00+01:00', count: 5, missing: 1 },
  ]);
  const interpolate = (hours: number) =>
    call('data.fill', { name, fill: { method: { kind: 'interpolation', longestGap: hours / 24 } } });
  expect([(await interpolate(0.5)).filled, (await interpolate(1)).filled]).toEqual([0, 1]);
  await call('data.correct', { name, values: [{ day: Date.parse('2021-10-31T00:00Z'), value: 9 }] });
  await call('data.setSampling', { name, sampling: 'reading' });
  await expect(call('data.setSampling', { name, sampling: 'total' })).rejects.toThrow('not a total');

  const [again] = (await call('data.import', { file, choices: { merge: true } })).series;
  expect(again.overlap?.differences).toMatchObject([{ date: '2021-10-31T02:00+02:00', stored: 9, offered: 3 }]);
  const exported = new TextDecoder().decode((await call('data.exportSeries', { format: 'csv' })).bytes);
  expect(exported).toContain('Flow [m³/s as readings]');
  expect(exported).toContain(
    '2021-10-31T02:00+02:00,9,Corrected: Set by hand\r\n2021-10-31T02:00+01:00,4,Interpolated',
  );
});
