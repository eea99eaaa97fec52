import type { Table } from '../../base/tables.ts';
import { FIT_PERIODS, type Fit, type FitPeriod } from './result.ts';

const SCORE_COLUMNS = ['Release NSE', 'Release KGE', 'Storage NSE', 'Storage KGE'];

function scoreTable(fit: Fit): Table {
  const rows = (['test', 'training', 'whole'] as FitPeriod[]).flatMap((period) => {
    const { start, end, benchmarks } = fit[period];
    const models = {
      'Fitted rules': fit[period],
      'Release equals inflow': benchmarks.passInflow,
      'Seasonal mean': benchmarks.seasonalMean,
    };
    return Object.entries(models).map(([name, { release, storage }]) => [
      `${FIT_PERIODS[period]}, ${start} to ${end}`,
      name,
      ...[release.nse, release.kge, storage.nse, storage.kge].map((value) =>
        Number.isNaN(value) ? undefined : Number(value.toFixed(3)),
      ),
    ]);
  });
  return {
    name: 'Scores',
    columns: ['Period', 'Model', ...SCORE_COLUMNS].map((label) => ({ label })),
    rows,
    note: 'Each period is one free run from its first recorded storage. 1 is a perfect fit, and an NSE of 0 is no better than the mean. Nothing was chosen on the test period.',
  };
}

export function fitTables(fit: Fit): Table[] {
  return [
    scoreTable(fit),
    {
      name: 'Rules',
      columns: [{ label: 'Card' }, { label: 'Says' }],
      rows: fit.cards.map(({ name, sentence }) => [name, sentence]),
      note: 'A higher rule outranks a lower one.',
    },
    {
      name: 'Estimates',
      columns: [{ label: 'Of' }, { label: 'Estimate' }, { label: 'From' }],
      rows: fit.estimates.map(({ label, value, quantity, basis }) => [
        label,
        Number.isNaN(value) ? undefined : { value, quantity, showsUnit: true },
        basis,
      ]),
    },
    {
      name: 'What was tried',
      columns: [{ label: 'Choice' }, { label: 'Gain in NSE' }, { label: 'Verdict' }],
      rows: fit.trials.map(({ label, gain, isKept }) => [
        label,
        Number.isNaN(gain) ? undefined : { value: Number(gain.toFixed(4)), signed: true },
        isKept ? 'kept' : 'left out',
      ]),
      note: 'The gain is in the mean of release and storage, on training years that were held out in turn.',
    },
  ];
}
