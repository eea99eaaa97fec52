import { toDigits } from '../../../base/arrays.ts';
import { plainColumns, quantityColumns, type Table } from '../../../base/tables.ts';
import { describeStep } from '../../../base/time.ts';
import { formatNumber, plural } from '../../../base/units.ts';
import type { SectionChart } from '../../../exchange/reports.ts';
import { DISTRIBUTION_NAMES } from '../../../numerics/extremes.ts';
import { RETURN_PERIODS } from '../frequency/analysis.ts';
import { onPaper, plottingPositions, PROBABILITY_PAPER } from '../frequency/paper.ts';
import { LIMIT_LABELS, RETURN_PERIOD_COLUMNS, returnPeriodCells } from '../frequency/tables.ts';
import { policyLabel, type LevelFrequency } from './result.ts';
import { SEASON_DAYS } from './sample.ts';
import { RAREST_EDGE } from './strata.ts';

/** To two digits, which is more than is known. */
function describeChance(chance: number): string {
  if (chance < RAREST_EDGE) return `under 1 in ${formatNumber(Math.round(1 / RAREST_EDGE))}`;
  return `1 in ${formatNumber(toDigits(1 / chance, 2))}`;
}

export function describeSampling(result: LevelFrequency): string {
  const { floods, samplesPeaks, days, series, distribution, shapes, shapeCount, seasonCount, longRun, step } = result;
  return [
    `${plural(floods, 'flood')}, routed at a step of ${describeStep(step).replace(/^\D/, '1 $&')}.`,
    `Their ${samplesPeaks ? 'peaks' : `${days}-day volumes`} follow the ${DISTRIBUTION_NAMES[distribution]} curve of “${series}”.`,
    `They take the ${plural(shapeCount, 'shape')} of ${shapes.length > 0 ? 'saved floods' : 'the record’s greatest floods'}, in ${plural(seasonCount, 'month')} of the year.`,
    `The lakes start as they stood within ${SEASON_DAYS} days of that date in each policy’s run from ${longRun.from} to ${longRun.to}.`,
  ].join(' ');
}

export function overtoppingTable({ curves, limit }: LevelFrequency): Table {
  return {
    name: 'Chance of overtopping in a year',
    columns: [
      { label: 'Policy' },
      { label: limit.isCrest ? 'Crest' : 'Top of the table', quantity: 'level' },
      ...plainColumns('Chance', ...LIMIT_LABELS),
    ],
    rows: curves.map((curve) => {
      if (!curve.overtopping) return [policyLabel(curve), limit.level, 'not defined', undefined, undefined];
      const { chance, low, high } = curve.overtopping;
      return [policyLabel(curve), limit.level, ...[chance, low, high].map(describeChance)];
    }),
    note: 'Still water, with every gate working as the rules ask. Wind, waves and failures are left out.',
  };
}

export function levelTable({ curves, recordYears, limit }: LevelFrequency): Table {
  return {
    name: 'Level by return period',
    columns: [
      ...RETURN_PERIOD_COLUMNS,
      ...curves.flatMap((curve) => quantityColumns('level', [policyLabel(curve), ...LIMIT_LABELS])),
    ],
    rows: RETURN_PERIODS.map((years) => [
      ...returnPeriodCells(years, recordYears),
      ...curves.flatMap(({ levels, overtopping }) =>
        levels
          .filter((each) => each.years === years)
          .flatMap(({ level, low, high }) => [
            overtopping && overtopping.chance > 1 / years && level >= limit.level - 1e-6
              ? { value: level, tone: 'bad' as const, note: 'overtops' }
              : level,
            low,
            high,
          ]),
      ),
    ]),
    note: 'The limits allow only for the shortness of the record of flood sizes. A dash is a limit beyond the greatest flood that was routed.',
  };
}

export function levelChart({ reservoir, curves, limit }: LevelFrequency): SectionChart {
  const [{ levels, yearlyHighs }] = curves;
  const x = levels.map(({ years }) => onPaper(1 / years));
  const band = { low: levels.map(({ low }) => low), high: levels.map(({ high = NaN }) => high) };
  const years = {
    name: 'Each year under the current rules',
    x: plottingPositions(yearlyHighs.length).map(onPaper),
    y: yearlyHighs.toSorted((a, b) => b - a),
    dots: true,
  };
  return {
    title: `Highest level of ${reservoir}`,
    quantity: 'level',
    across: PROBABILITY_PAPER,
    lines: [
      ...curves.map((curve, at) => ({
        name: policyLabel(curve),
        x,
        y: curve.levels.map(({ level }) => level),
        ...(at === 0 && { band }),
      })),
      { name: limit.isCrest ? 'Crest' : 'Top of the table', x: [x[0], x[x.length - 1]], y: [limit.level, limit.level] },
      years,
    ],
  };
}
