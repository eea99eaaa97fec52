import { expect, it } from 'vitest';
import { writeBriefing } from '../../../../src/core/studies/operation/briefing.ts';
import { decide, flatLake, idealPlant, smallModel } from '../../../support/dispatch.ts';
import { ZONE } from '../../../support/hourly.ts';

const release = (name: string, limit: string, flow: unknown, hours?: object[]) => ({
  ...{ kind: 'release', id: name, name, reservoir: 'Lake', limit, flow },
  when: { hours },
});
const [BY_DAY, BY_NIGHT] = [[{ from: '07:00', to: '22:00' }], [{ from: '22:00', to: '07:00' }]];

/** At a negative price the optimiser releases the least that it may, and at a positive one the most. */
async function morning(rules: object[], date: string, exportPrice = -1, plant = {}) {
  const elements = [flatLake('Lake', 1000, 500), idealPlant('Plant', 50, { reservoir: 'Lake', ...plant })];
  const model = smallModel(elements, { horizon: 2, exportPrice }, { step: '1h', timeZone: ZONE, rules });
  const { solver, basin, situation, choice, outlook } = await decide(model, [], { date });
  return { flow: choice.flows[0], outlook, ...writeBriefing(solver, basin, situation) };
}

it.each([
  ['2020-06-10', 9],
  ['2020-03-29', 8],
  ['2020-10-25', 10],
])(
  'minimums by day and by night ask for the volume of both on %s, which has %i hours of night',
  async (date, night) => {
    const volume = 20 * 15 + 5 * night;
    for (const nightly of [release('Night', 'atLeast', 5, BY_NIGHT), release('Always', 'atLeast', 5)]) {
      const { flow, outlook, rules } = await morning([release('Day', 'atLeast', 20, BY_DAY), nightly], date);
      expect(flow).toBeCloseTo(volume / (15 + night), 6);
      expect(rules?.accounts[0].release).toBeCloseTo(flow, 6);
      // The lake's 1,000 days of 1 m³/s are 1e-7 m deep.
      expect((outlook.reservoirs[0].endLevel - 100) * 1e10).toBeCloseTo(500 - volume / 24, 2);
    }
  },
);

it('a maximum holds on the days that its hours cover whole, and is named where it is left out', async () => {
  const weekend = [release('Weekend', 'atMost', 10, [{ days: ['saturday', 'sunday'] }])];
  expect((await morning(weekend, '2020-06-13', 30)).flow).toBeCloseTo(10, 6);
  const friday = await morning(weekend, '2020-06-12', 30);
  expect(friday.flow).toBeCloseTo(50, 6);
  expect(friday.warnings.join()).not.toContain('left out');

  const quiet = await morning([release('Quiet', 'atMost', 10, BY_NIGHT)], '2020-06-12', 30);
  expect(quiet.flow).toBeCloseTo(50, 6);
  expect(quiet.rulesNotKept).toEqual(['Quiet']);
  expect(quiet.warnings).toContainEqual(expect.stringMatching(/part of the day is left out .* “Quiet”/));
});

it('a timetable is averaged, and a rule that reads the time of day is left out, each with a warning', async () => {
  const timetable = { kind: 'timetable', hours: [{ ...BY_DAY[0], value: 24 }], otherwise: 0 };
  const byClock = { kind: 'formula', text: 'IF(HOUR() > 6, 40 m3/s, 0 m3/s)' };
  const { flow, warnings } = await morning(
    [release('Clock', 'atLeast', byClock), release('Table', 'atLeast', timetable)],
    '2020-06-10',
  );
  expect(flow).toBeCloseTo(15, 6);
  expect(warnings).toContainEqual(expect.stringMatching(/^A timetable is averaged .* “Table”/));
  expect(warnings).toContainEqual(expect.stringMatching(/time of day is left out: “Clock”/));
});

it('an override and an outage count from their times', async () => {
  const order = { kind: 'override', id: 'Flush', name: 'Flush', reservoir: 'Lake', limit: 'exactly', flow: 40 };
  const flush = [{ ...order, first: '2020-06-10', firstTime: '18:00', last: '2020-06-11' }];
  const { flow, warnings } = await morning(flush, '2020-06-10');
  expect(flow).toBeCloseTo(10, 6);
  expect(warnings).toContainEqual(expect.stringMatching(/part of the day is left out .* “Flush”/));
  expect((await morning(flush, '2020-06-11', 30)).flow).toBeCloseTo(40, 6);

  const outages = [{ from: '2020-06-10', fromTime: '18:00', to: '2020-06-11', units: 1 }];
  const { outlook } = await morning([], '2020-06-10', 30, { units: 1, outages });
  expect([...outlook.power.p50].map((power) => +(power / 0.981).toFixed(3))).toEqual([37.5, 0]);
});
