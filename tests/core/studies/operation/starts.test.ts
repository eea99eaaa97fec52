import { describe, expect, it } from 'vitest';
import { toDay } from '../../../../src/core/base/time/dates.ts';
import { readLevels } from '../../../../src/core/studies/operation/levels-file.ts';
import { startingStates } from '../../../../src/core/studies/operation/starts.ts';
import { seriesOf, smallModel } from '../../../support/dispatch.ts';

const lake = (name: string) => ({
  kind: 'reservoir',
  name,
  table: [
    [100, 0],
    [110, 50],
  ],
  initialStorage: 40,
});
const observations = [{ of: { kind: 'variable', element: 'Upper', variable: 'level' }, series: 'Gauge' }];
const model = smallModel([lake('Upper'), lake('Château')], {}, { observations });
const day = toDay('2020-01-02');
const read = (text: string, of = model) =>
  readLevels(of, { name: 'levels.csv', bytes: new TextEncoder().encode(text) }, day);

describe('the levels of the morning', () => {
  it('are entered, or else recorded, or else the starting ones', () => {
    const series = [seriesOf('Gauge', 'level', [[102, 109]])];
    expect(startingStates(model, series, day)).toMatchObject([
      { storage: 10, origin: 'recorded' },
      { storage: 40, origin: 'starting' },
    ]);
    expect(startingStates(model, series, day, [{ reservoir: 'upper', level: 105 }])[0]).toMatchObject({
      storage: 25,
      origin: 'entered',
    });
  });

  it('must lie in the table', () => {
    expect(() => startingStates(model, [], day, [{ reservoir: 'Upper', level: 1050 }])).toThrow(
      /Upper: the 1050 m entered is outside its table, which runs from 100 m to 110 m/,
    );
    expect(() => startingStates(model, [], day, [{ reservoir: 'Lower', level: 105 }])).toThrow(/no reservoir “Lower”/);
  });

  it('are read from a row for each reservoir', () => {
    expect(read('Reservoir;Level [m]\nUPPER;101,5\nChateau;103,25\nOther;1\n')).toEqual({
      starts: [
        { reservoir: 'Upper', level: 101.5 },
        { reservoir: 'Château', level: 103.25 },
      ],
      warnings: ['There is no reservoir “Other”.'],
    });
    expect(read('Name,Level\nUpper,350\n', { ...model, units: 'us' }).starts).toEqual([
      { reservoir: 'Upper', level: 350 * 0.3048 },
    ]);
  });

  it('are read from dated columns, at the end of the day before', () => {
    const text =
      'date,Upper level [m],Château [hm3],Upper [m3/s]\n2019-12-31,101,5,9\n2020-01-01,102,6,9\n2020-01-02,103,7,9\n';
    expect(read(text).starts).toEqual([
      { reservoir: 'Upper', level: 102 },
      { reservoir: 'Château', storage: 6 },
    ]);
    expect(read(text).warnings).toEqual([expect.stringContaining('those of 2020-01-01 are used')]);
    expect(() => read('date,Upper [m]\n2019-01-01,101\n2019-01-02,102\n')).toThrow(/no value on 2020-01-01/);
    expect(() => read('date,Rain [mm]\n2019-01-01,1\n2019-01-02,2\n')).toThrow(
      /no level or storage for Upper or Château/,
    );
  });
});
