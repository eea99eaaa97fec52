/** The tables of a series: its gaps, fills, corrections, suspect values and statistics. */
import { closingTick, countsInstants, tickIndex, type Mark, type Tick } from '../../base/series.ts';
import { plainColumns, quantityColumns, type Cell, type Row, type Table } from '../../base/tables.ts';
import { SHORT_MONTH_NAMES } from '../../base/time.ts';
import { formatNumber } from '../../base/units.ts';
import type { SeriesDetails } from './details.ts';
import { SUSPECT_LABELS } from './suspects.ts';

interface Listed {
  readonly memberName?: string;
}

/** An ensemble's table gives the member after the dates. `count` is how many there are, of which only the first may be listed. */
function listing<Item extends Listed>(
  { memberNames }: SeriesDetails,
  { name, columns, items, count }: Pick<Table, 'name' | 'columns'> & { items: readonly Item[]; count: number },
  row: (item: Item) => Row,
): Table {
  const isEnsemble = memberNames.length > 1;
  const afterDates = columns.findIndex(({ label }) => label === 'To' || label === 'Date') + 1;
  return {
    name,
    columns: isEnsemble ? columns.toSpliced(afterDates, 0, { label: 'Member' }) : columns,
    rows: items.map((item) => (isEnsemble ? row(item).toSpliced(afterDates, 0, item.memberName ?? 'all') : row(item))),
    note: count > items.length ? `The first ${items.length} of ${formatNumber(count)}.` : undefined,
  };
}

function tickCell(details: SeriesDetails, tick: Tick): Cell {
  return countsInstants(details) ? { instant: tick, zone: details.timeZone } : { day: tick };
}

function endCells(details: SeriesDetails, { first, last }: Mark): Row {
  return [first, closingTick(details, last)].map((tick) => tickCell(details, tick));
}

function spanColumns(details: SeriesDetails): Table['columns'] {
  return plainColumns('From', 'To', countsInstants(details) ? 'Values' : 'Days');
}

function spanCells(details: SeriesDetails, mark: Mark): Row {
  const [from, to] = [mark.first, mark.last].map((tick) => (countsInstants(details) ? tickIndex(details, tick) : tick));
  return [...endCells(details, mark), to - from + 1];
}

export function gapsTable(details: SeriesDetails): Table {
  return listing(
    details,
    { name: 'Gaps', columns: spanColumns(details), items: details.gaps, count: details.gapCount },
    (gap) => spanCells(details, gap),
  );
}

export function fillsTable(details: SeriesDetails): Table {
  const [columns, items] = [[...spanColumns(details), { label: 'How' }], details.filled];
  return listing(details, { name: 'Filled values', columns, items, count: details.fillCount }, (fill) => [
    ...spanCells(details, fill),
    fill.method,
  ]);
}

export function correctionsTable(details: SeriesDetails): Table {
  const columns = [
    { label: countsInstants(details) ? 'Time' : 'Date' },
    ...quantityColumns(details.quantity, ['Was', 'Corrected to'], 6),
    { label: 'Why' },
  ];
  return listing(
    details,
    { name: 'Corrections', columns, items: details.corrected, count: details.correctionCount },
    ({ first, replaced, value, reason }) => [tickCell(details, first), replaced ?? 'gap', value ?? 'gap', reason],
  );
}

export function suspectsTable(details: SeriesDetails): Table {
  const { quantity, suspects: items } = details;
  const columns = [...plainColumns('Suspect from', 'To'), { label: 'Value', quantity }, { label: 'Looks like' }];
  return listing(details, { name: 'Suspect values', columns, items, count: items.length }, (suspect) => [
    ...endCells(details, suspect),
    suspect.value,
    SUSPECT_LABELS[suspect.kind],
  ]);
}

/** Their cells carry the quantity, so that a screen can give the unit once, beside the name. */
export function statisticsTables({ statistics, quantity }: SeriesDetails): Table[] {
  const { mean, standardDeviation, lowest, fifthPercentile, median, ninetyFifthPercentile, highest } = statistics;
  const cell = (value: number): Cell => ({ value: Number.isNaN(value) ? undefined : value, quantity });
  const spread = { value: standardDeviation, quantity, isSpread: true };
  return [
    {
      name: 'Statistics',
      columns: plainColumns(
        'Mean',
        'Standard deviation',
        'Lowest',
        '5th percentile',
        'Median',
        '95th percentile',
        'Highest',
      ),
      rows: [[cell(mean), spread, ...[lowest, fifthPercentile, median, ninetyFifthPercentile, highest].map(cell)]],
    },
    { name: 'Mean by month', columns: plainColumns(...SHORT_MONTH_NAMES), rows: [statistics.monthlyMeans.map(cell)] },
  ];
}
