import {
  describeResolution,
  describeTick,
  firstTick,
  isTimed,
  lastTick,
  tickIndex,
  withTargetRenamed,
  type AnySeries,
} from '../../base/series.ts';
import type { TimeZone } from '../../base/time.ts';
import { formatQuantity, listInWords, plural, QUANTITIES, type UnitSystem } from '../../base/units.ts';
import {
  createFinder,
  currentName,
  KIND_TITLES,
  listThings,
  relabel,
  type Contents,
  type Kind,
  type Named,
  type Zone,
} from '../../engine/model.ts';
import { textEntry, type Entry } from './outline-fields.ts';
import { outlineModel } from './outline.ts';

/** With no `before` the thing was added, and with no `after` removed. */
export interface Difference {
  readonly where: string;
  readonly before?: string;
  readonly after?: string;
}

export function describeDifference({ where, before, after }: Difference): string {
  if (before === undefined) return `${where}: added${after ? ` (${after})` : ''}`;
  return after === undefined ? `${where}: removed${before ? ` (${before})` : ''}` : `${where}: ${before} → ${after}`;
}

/** Unfinished work can hold two things of one name. */
function byKey(entries: readonly Entry[] = []): Map<string, Entry> {
  const groups = Map.groupBy(entries, ({ key, label }) => key ?? label);
  const numbered = new Map(
    [...groups].flatMap(([key, same]) => same.map((entry, index) => [entry, `${index} ${key}`])),
  );
  return new Map(entries.map((entry) => [numbered.get(entry) ?? '', entry]));
}

const within = (above: string, label: string): string => [above, label].filter(Boolean).join(', ');

/** Every pair that has changed places, told as few moves: whatever passed the most others is taken to have moved. */
function compareOrder(where: string, before: Map<string, Entry>, after: Map<string, Entry>): Difference[] {
  const [was, is] = [before, after].map((side) => [...side.keys()].filter((key) => before.has(key) && after.has(key)));
  const places = new Map(is.map((key, place) => [key, place]));
  const passed = new Map(
    was.map((key, at) => {
      const hasSwapped = (other: string, otherAt: number): boolean =>
        after.get(other)?.queue === after.get(key)?.queue &&
        (at - otherAt) * (Number(places.get(key)) - Number(places.get(other))) < 0;
      return [key, new Set(was.filter(hasSwapped))];
    }),
  );
  const labels = (keys: string[]): string => listInWords(keys.map((key) => after.get(key)?.label ?? ''));
  const swap = (upper: string[], lower: string[]): Difference[] =>
    upper.length > 0 && lower.length > 0
      ? [{ where, before: `${labels(upper)} above ${labels(lower)}`, after: `${labels(lower)} above ${labels(upper)}` }]
      : [];
  const differences: Difference[] = [];
  while (passed.size > 0) {
    const [moved, others] = [...passed].reduce((most, each) => (each[1].size > most[1].size ? each : most));
    if (others.size === 0) break;
    const stoodAbove = [...others].filter((other) => was.indexOf(other) < was.indexOf(moved));
    differences.push(...swap(stoodAbove, [moved]), ...swap([moved], [...others].slice(stoodAbove.length)));
    passed.delete(moved);
    for (const other of others) passed.get(other)?.delete(moved);
  }
  return differences;
}

function compareEntry(above: string, before: Entry, after: Entry): Difference[] {
  const where = within(above, after.label);
  if (JSON.stringify(before.exact) !== JSON.stringify(after.exact)) {
    const shown = ({ words, precisely = words }: Entry): string => (before.words === after.words ? precisely : words);
    return [{ where, before: shown(before), after: shown(after) }];
  }
  const [was, is] = [byKey(before.parts), byKey(after.parts)];
  return [
    ...[...is].flatMap(([key, part]) => {
      const earlier = was.get(key);
      return earlier ? compareEntry(where, earlier, part) : { where: within(where, part.label), after: part.words };
    }),
    ...[...was].flatMap(([key, { label, words }]) =>
      is.has(key) ? [] : { where: within(where, label), before: words },
    ),
    ...(after.order ? compareOrder(within(where, after.order), was, is) : []),
  ];
}

export function describeSpan(series: AnySeries, timeZone: TimeZone): string {
  const [from, to] = [series.start, lastTick(series)].map((tick) => describeTick(series, tick, timeZone));
  return `${describeResolution(series)}${isTimed(series) ? ` ${series.sampling}s` : ''}, ${from} to ${to}`;
}

function seriesEntry(series: AnySeries, timeZone: TimeZone): Entry {
  const {
    name,
    quantity,
    members,
    memberNames,
    source,
    synthetic,
    filled = [],
    corrected = [],
    forecasts = [],
  } = series;
  const parts = [
    textEntry('quantity', QUANTITIES[quantity].label),
    textEntry('span', describeSpan(series, timeZone)),
    textEntry('members', members.length),
    textEntry('names of members', memberNames?.join(', ')),
    textEntry('source', source),
    textEntry('synthetic', synthetic),
    { label: 'filled gaps', exact: filled, words: String(filled.length) },
    { label: 'corrections', exact: corrected, words: String(corrected.length) },
    {
      label: 'forecasts',
      words: String(forecasts.length),
      exact: forecasts.map(({ issued, start, members: each }) => [issued, start, each[0].length]),
    },
  ];
  return { label: `Series “${name}”`, words: describeSpan(series, timeZone), parts };
}

/** On the dates that both have, and in the forecasts that both have. */
function compareValues(before: AnySeries, after: AnySeries, units: UnitSystem, timeZone: TimeZone): Difference[] {
  if (before.step !== after.step) return [];
  let count = 0;
  let first: { day: number; was: number; is: number } | undefined;
  function compare(earlier: AnySeries, later: AnySeries): void {
    const places = later.members[0].map((_, index) => tickIndex(earlier, firstTick(later, index)));
    later.members.forEach((values, member) =>
      values.forEach((is, index) => {
        const was: number | undefined = earlier.members[member]?.[places[index]];
        if (was === undefined || Object.is(was, is)) return;
        first ??= { day: firstTick(later, index), was, is };
        count++;
      }),
    );
  }
  compare(before, after);
  const issued = new Map(before.forecasts?.map((forecast) => [forecast.issued, forecast]));
  for (const forecast of after.forecasts ?? []) {
    const earlier = issued.get(forecast.issued);
    if (earlier) compare({ ...before, ...earlier }, { ...after, ...forecast });
  }
  if (!first) return [];
  const show = (value: number, { quantity }: AnySeries): string =>
    Number.isNaN(value) ? 'a gap' : formatQuantity(value, quantity, units, 6);
  const more = count > 1 ? ` (and ${plural(count - 1, 'other value')})` : '';
  const where = `Series “${after.name}”, ${describeTick(after, first.day, timeZone)}${more}`;
  return [{ where, before: show(first.was, before), after: show(first.is, after) }];
}

/** `before` under the names of `after`, so that a rename is told once, and not at every reference. */
function withLaterNames(before: Contents, after: Contents): Contents & { renames: Difference[] } {
  const find = createFinder(before);
  const renames = new Map<string, Difference>();
  function laterName(kind: Kind, thing: Named): string {
    const name = currentName(after, kind, thing);
    if (name === undefined) {
      const heir = listThings(after, kind).find((each) => each.name === thing.name);
      return heir && kind !== 'zone' && currentName(before, kind, heir) ? `${thing.name}, deleted` : thing.name;
    }
    const where = `${KIND_TITLES[kind]} “${thing.name}”${kind === 'zone' ? ` of ${(thing as Zone).reservoir}` : ''}`;
    if (name !== thing.name) renames.set(where + name, { where: `${where}, name`, before: thing.name, after: name });
    return name;
  }
  function forReference(kind: Kind, name: string): string | undefined {
    const thing = find(kind, name);
    const later = thing && laterName(kind, thing);
    return later === thing?.name ? undefined : later;
  }
  const model = structuredClone(before.model);
  relabel(model, forReference, laterName);
  const series = before.series.map((each) => {
    const renamed = withTargetRenamed(each, (target) => forReference('series', target) ?? target);
    const name = laterName('series', each);
    return name === each.name ? renamed : { ...renamed, name };
  });
  return { model, series, renames: [...renames.values()] };
}

export function differenceBetween(original: Contents, after: Contents, units = after.model.units): Difference[] {
  const before = withLaterNames(original, after);
  const [was, is] = [before, after].map((side) => ({
    label: '',
    words: '',
    parts: [...outlineModel(side, units), ...side.series.map((series) => seriesEntry(series, side.model.timeZone))],
  }));
  const earlier = new Map(before.series.map((series) => [series.name, series]));
  const values = after.series.flatMap((series) => {
    const old = earlier.get(series.name);
    return old && old !== series ? compareValues(old, series, units, after.model.timeZone) : [];
  });
  return [...before.renames, ...compareEntry('', was, is), ...values];
}
