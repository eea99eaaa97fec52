/** The log against what then happened: each forecast, order and expected level beside the record. */
import { mean } from '../../../base/arrays.ts';
import { plainColumns, type Row, type Table } from '../../../base/tables.ts';
import {
  DAILY,
  isUnderADay,
  MILLISECONDS_PER_DAY,
  timelineBetween,
  calendarIn,
  type Instant,
  type Timeline,
} from '../../../base/time.ts';
import { formatQuantity, type Quantity } from '../../../base/units.ts';
import { ofKind, stableId, type Contents } from '../../../engine/model.ts';
import { amendedValue } from './entry.ts';
import { meanOverSpans, type EntryInForce, type ForecastSpan, type OrderedSpan, type Span } from './orders.ts';
import { createRecordReader, type Recorded } from './record.ts';

/** Between its edges a flow is a mean, and a level is that at the later edge. NaN is a gap. */
export interface Track {
  readonly name: string;
  readonly role: 'measured' | 'bridged' | 'logged' | 'foreseen';
  readonly edges: readonly Instant[];
  readonly values: readonly number[];
  readonly low?: readonly number[];
  readonly high?: readonly number[];
}

interface Hindsight {
  readonly panels: readonly { readonly name: string; readonly quantity: Quantity; readonly tracks: readonly Track[] }[];
  readonly errors: Table;
}

/** What is read from the sheets of the entries in force. */
export interface LoggedCourse {
  readonly entries: readonly EntryInForce[];
  readonly orders: readonly OrderedSpan[];
  readonly forecasts: readonly ForecastSpan[];
}

/** With more, the record is drawn by day. */
const MOST_STEPS = 5000;

/** Each span gives way to the next. */
function toTrack<Each extends Span>(
  spans: readonly Each[],
  read: (span: Each) => number | undefined,
): Pick<Track, 'edges' | 'values'> {
  const [edges, values]: [Instant[], number[]] = [[], []];
  spans.forEach((span, index) => {
    const to = Math.min(span.to, spans.at(index + 1)?.from ?? Infinity);
    if (to <= span.from) return;
    if (edges.length > 0 && edges[edges.length - 1] < span.from) values.push(NaN);
    if (edges.at(-1) !== span.from) edges.push(span.from);
    edges.push(to);
    values.push(read(span) ?? NaN);
  });
  return { edges, values };
}

function recordTracks({ instants }: Timeline, record: Recorded | undefined): Track[] {
  const where = (isMeasured: boolean): number[] =>
    Array.from(record?.values ?? [], (value, step) => (record?.isMeasured[step] === isMeasured ? value : NaN));
  return [
    { name: 'Recorded', role: 'measured', edges: [...instants], values: where(true) },
    { name: 'Bridged', role: 'bridged', edges: [...instants], values: where(false) },
  ];
}

/** What was measured over each step of a track, or at its end. */
function measuredOn({ edges, values }: Track, measured: Track, quantity: Quantity): number[] {
  const steps = measured.values.map((value, step) => ({
    from: measured.edges[step],
    to: measured.edges[step + 1],
    value,
  }));
  const atEnd = new Map(steps.map(({ to, value }) => [to, value]));
  return values.map((_, step) =>
    quantity === 'level'
      ? (atEnd.get(edges[step + 1]) ?? NaN)
      : meanOverSpans(steps, { from: edges[step], to: edges[step + 1] }, ({ value }) => value),
  );
}

function errorRow({ name, quantity, tracks }: Hindsight['panels'][number]): Row[] {
  const [foreseen, measured] = ['foreseen', 'measured'].map((role) => tracks.find((track) => track.role === role));
  if (!foreseen || !measured) return [];
  const came = measuredOn(foreseen, measured, quantity);
  const steps = came.flatMap((value, step) => (Number.isNaN(value + foreseen.values[step]) ? [] : step));
  if (steps.length === 0) return [];
  const errors = steps.map((step) => foreseen.values[step] - came[step]);
  const { low, high } = foreseen;
  const within = low && high && mean(steps.map((step) => Number(low[step] <= came[step] && came[step] <= high[step])));
  const largest = errors.reduce((worst, error) => (Math.abs(error) > Math.abs(worst) ? error : worst));
  const difference = (value: number): Row[number] => ({ value, quantity, signed: true, showsUnit: true, digits: 3 });
  return [
    [
      name,
      steps.length,
      difference(mean(errors)),
      difference(largest),
      within === undefined ? undefined : formatQuantity(within, 'fraction', 'si', 3),
    ],
  ];
}

function loggedTimeline({ model }: Contents, { orders, forecasts, entries }: LoggedCourse): Timeline {
  const { dayAt, startOfDay } = calendarIn(model.timeZone);
  const last = [...orders, ...forecasts].reduce((latest, { to }) => Math.max(latest, to), entries[0].entry.time + 1);
  const [from, to] = [startOfDay(dayAt(entries[0].entry.time) - 1), startOfDay(dayAt(last - 1) + 1)];
  const isFine = isUnderADay(model.step) && (to - from) / 60_000 / model.step.minutes <= MOST_STEPS;
  return timelineBetween(from, to, isFine ? model.step : DAILY, model.timeZone);
}

/** Things are followed by their ids, and have today's names. One that has been deleted keeps its last. */
export function compareWithRecord(contents: Contents, course: LoggedCourse): Hindsight {
  const timeline = loggedTimeline(contents, course);
  const record = createRecordReader(contents, timeline);
  const logged = new Map(course.entries.flatMap(({ entry }) => entry.reservoirs.map(({ id, name }) => [id, name])));
  const ofReservoirs = [...logged].flatMap(([id, lastName]): Hindsight['panels'] => {
    const now = ofKind(contents.model.elements, 'reservoir').find((each) => stableId(each) === id)?.name;
    const name = now ?? `${lastName}, deleted`;
    const [level, outflow, release] = (['level', 'outflow', 'release'] as const).map((variable) =>
      now === undefined ? undefined : record.variable(now, variable),
    );
    const flow = release && !outflow ? 'release' : 'outflow';
    const orders = course.orders.filter((span) => span.id === id);
    const starts = course.entries.map(({ entry }, index) => ({
      from: index > 0 ? course.entries[index - 1].entry.time : entry.time - MILLISECONDS_PER_DAY,
      to: entry.time,
      level: amendedValue(entry, id, 'level') ?? entry.reservoirs.find((each) => each.id === id)?.level,
    }));
    const levels: Track[] = [
      { name: 'Expected', role: 'foreseen', ...toTrack(orders, ({ endLevel }) => endLevel) },
      { name: 'Logged', role: 'logged', ...toTrack(starts, (start) => start.level) },
    ];
    const ordered: Track = { name: 'Ordered', role: 'foreseen', ...toTrack(orders, (span) => span[flow]) };
    return [
      { name: `${name} level`, quantity: 'level', tracks: [...recordTracks(timeline, level), ...levels] },
      { name: `${name} ${flow}`, quantity: 'flow', tracks: [...recordTracks(timeline, outflow ?? release), ordered] },
    ];
  });
  const ofFlows = [...Map.groupBy(course.forecasts, ({ id }) => id)].map(([id, spans]) => {
    const now = [...contents.series, ...contents.model.derivedSeries].find((each) => stableId(each) === id)?.name;
    const [low, median, high] = [0, 1, 2].map((at) => toTrack(spans, ({ percentiles }) => percentiles[at]));
    const forecast: Track = {
      name: 'Forecast, 5 to 95 %',
      role: 'foreseen',
      ...median,
      low: low.values,
      high: high.values,
    };
    const { name, quantity } = spans[spans.length - 1];
    const tracks = [forecast, ...recordTracks(timeline, now === undefined ? undefined : record.series(now))];
    return { name: now ?? `${name}, deleted`, quantity, tracks };
  });
  const panels = [...ofFlows, ...ofReservoirs].map((panel) => ({
    ...panel,
    tracks: panel.tracks.filter(({ values }) => values.some(Number.isFinite)),
  }));
  return {
    panels: panels.filter(({ tracks }) => tracks.length > 0),
    errors: {
      name: 'Log less record',
      columns: plainColumns('Of', 'Steps compared', 'Mean difference', 'Largest', 'Within 5 to 95 %'),
      rows: panels.flatMap(errorRow),
      note: 'The median forecast, the expected level or the ordered flow, less what was measured. Bridged values are left out.',
    },
  };
}
