import { plainColumns, quantityColumns, type Cell, type Column, type Table } from '../../../base/tables.ts';
import { DAY_VOLUME, formatNumber, type Quantity } from '../../../base/units.ts';
import type { SectionChart } from '../../../exchange/reports.ts';
import { CONFIDENCE, DISTRIBUTION_NAMES } from '../../../numerics/extremes.ts';
import { describeMeasure, RETURN_PERIODS, type DurationFrequency, type Frequency } from './analysis.ts';
import { onPaper, plottingPositions, PROBABILITY_PAPER } from './paper.ts';

export const LIMIT_LABELS = [
  `${Math.round(50 * (1 - CONFIDENCE))} % limit`,
  `${Math.round(50 * (1 + CONFIDENCE))} % limit`,
];

export const RETURN_PERIOD_COLUMNS: Column[] = [{ label: 'Years' }, { label: 'Chance a year', quantity: 'fraction' }];

/** A record speaks for return periods of up to about twice its length. */
export function returnPeriodCells(years: number, recordYears: number): Cell[] {
  return [years, { value: 1 / years, note: years > 2 * recordYears ? 'extrapolated' : undefined }];
}

/** A peak is shown as a flow, and a mean over days as its volume. */
function measure({ days }: DurationFrequency): { quantity: Quantity; factor: number } {
  return days ? { quantity: 'volume', factor: days * DAY_VOLUME } : { quantity: 'flow', factor: 1 };
}

export function quantileTable({ peaksAre }: Frequency, duration: DurationFrequency): Table {
  const { days, fits, maxima } = duration;
  const { quantity, factor } = measure(duration);
  const rows = RETURN_PERIODS.map((years) => [
    ...returnPeriodCells(years, maxima.length),
    ...fits.flatMap(({ quantiles }) =>
      quantiles
        .filter((each) => each.years === years)
        .flatMap(({ flow, low, high }) => [flow, low, high].map((each) => each * factor)),
    ),
  ]);
  const span = `${maxima.length} water years, ${maxima[0].year} to ${maxima[maxima.length - 1].year}`;
  return {
    name: `${describeMeasure(days)} by return period`,
    columns: [
      ...RETURN_PERIOD_COLUMNS,
      ...fits.flatMap(({ id }) => quantityColumns(quantity, [DISTRIBUTION_NAMES[id], ...LIMIT_LABELS])),
    ],
    rows,
    note: `From ${span}${days ? '' : `, of ${peaksAre}`}. The limits allow for the shortness of the record, and not for a wrong distribution or a changing river.`,
  };
}

export function parameterTable({ durations, regionalSkew, regionalMse }: Frequency): Table {
  const regional =
    regionalSkew === undefined
      ? 'No regional skew is used.'
      : `The peak’s skew is weighted with a regional skew of ${formatNumber(regionalSkew)}, whose mean square error is ${formatNumber(regionalMse ?? NaN)}.`;
  return {
    name: 'Parameters',
    columns: [
      ...plainColumns('Of', 'Years', 'Censored'),
      { label: 'Under', quantity: 'flow' },
      ...quantityColumns('flow', ['Geometric mean']),
      ...plainColumns('Deviation of log₁₀', 'Station skew', 'Skew used'),
      ...quantityColumns('flow', ['GEV location', 'GEV scale']),
      { label: 'GEV shape' },
    ],
    rows: durations.map(({ days, maxima, censored, threshold, stationSkew, fits: [lp3, gev] }) => [
      ...[describeMeasure(days), maxima.length, censored, threshold],
      ...[10 ** lp3.location, lp3.scale, stationSkew, lp3.shape],
      ...[gev.location, gev.scale, gev.shape],
    ]),
    note: `${regional} A volume is fitted as its mean flow. A negative GEV shape is a heavy tail.`,
  };
}

export function maximaTable(duration: DurationFrequency): Table {
  const { days, maxima, censored } = duration;
  const { quantity, factor } = measure(duration);
  const ranked = maxima.toSorted((a, b) => b.flow - a.flow);
  const chances = plottingPositions(ranked.length);
  return {
    name: `${describeMeasure(days)} of each year`,
    columns: [
      ...plainColumns('Water year', days ? 'From' : 'Date'),
      { label: describeMeasure(days), quantity },
      { label: 'Plotted at', quantity: 'fraction' },
    ],
    rows: maxima.map((maximum) => {
      const [{ year, day, flow }, rank] = [maximum, ranked.indexOf(maximum)];
      const note = rank >= ranked.length - censored ? 'censored' : undefined;
      return [String(year), day === undefined ? undefined : { day }, { value: flow * factor, note }, chances[rank]];
    }),
  };
}

export function frequencyTables(frequency: Frequency): Table[] {
  const { durations } = frequency;
  return [
    ...durations.map((each) => quantileTable(frequency, each)),
    parameterTable(frequency),
    maximaTable(durations[0]),
  ];
}

export function frequencyChart(duration: DurationFrequency): SectionChart {
  const { days, maxima, censored, fits } = duration;
  const { quantity, factor } = measure(duration);
  const falling = maxima.map(({ flow }) => flow * factor).sort((a, b) => b - a);
  const places = plottingPositions(falling.length).map(onPaper);
  const [exact, flowing] = [falling.length - censored, falling.filter((each) => each > 0).length];
  // A curve's far lower tail would squeeze the floods into the top of the paper.
  const scaled = (flow: number): number => (flow * factor >= falling[flowing - 1] / 2 ? flow * factor : NaN);
  const curves = fits.map(({ id, quantiles }) => ({
    name: DISTRIBUTION_NAMES[id],
    x: quantiles.map(({ years }) => onPaper(1 / years)),
    y: quantiles.map(({ flow }) => scaled(flow)),
    band: { low: quantiles.map(({ low }) => scaled(low)), high: quantiles.map(({ high }) => scaled(high)) },
  }));
  const years = [
    { name: 'Each year', x: places.slice(0, exact), y: falling.slice(0, exact), dots: true },
    { name: 'Censored', x: places.slice(exact, flowing), y: falling.slice(exact, flowing), dots: true },
  ];
  return {
    title: describeMeasure(days),
    quantity,
    across: PROBABILITY_PAPER,
    logarithmic: true,
    lines: [...curves, ...years.filter(({ x }) => x.length > 0)],
  };
}
