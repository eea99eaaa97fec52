/** Joins the supplies of several flows into the members of one ensemble. */
import { extent, range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { lastDay, memberName, type Series } from '../../base/series.ts';
import { civilDate, isoDate, type Day } from '../../base/time.ts';
import { listInWords, plural, quotedNames } from '../../base/units.ts';
import { caveatTexts, type Caveat } from '../catchments/caveats.ts';
import { earlierStarts, isWhole } from './earlier-years.ts';
import { dailyBetween } from '../catchments/weather.ts';
import type { Ensemble, PartOrigin } from './ensemble.ts';
import type { Issue } from './known.ts';

interface Supplied {
  readonly origin: PartOrigin;
}

export interface YearlySupply extends Supplied {
  /** The first day that a member can be drawn from. */
  readonly since: Day;
  /** The last day that it can forecast, if there is one. */
  readonly until?: Day;
  /** Undefined where the days from `start` have a gap. */
  readonly memberFrom: (start: Day, days: number) => Float64Array | undefined;
}

export interface GivenSupply extends Supplied {
  readonly given: Series;
  /** Of an imported forecast. */
  readonly issue?: Issue;
}

/** One flow's members: given outright, or one for each earlier year, so that all flows can draw on the same years. */
export type Supply = YearlySupply | GivenSupply;
type ForFlow<Kind> = Kind & { readonly flow: Series };

interface Year {
  readonly year: string;
  readonly flows: readonly Float64Array[];
}

/** Fewer earlier years say little of how wet or dry it may get. */
const FEW_YEARS = 5;
const MEMBERS_NAMED_APART = 3;
/** A short record gives more members from the dates about the same one, every few days. */
const NEARBY = { daysApart: 3, mostEachSide: 7, enough: 20 };

const quoted = (supplies: readonly ForFlow<Supply>[]): string => quotedNames(supplies.map(({ flow }) => flow.name));

/** The caveats say why no better source served. */
function refusal(message: string, caveats: readonly Caveat[]): InputError {
  return new InputError([message, ...caveatTexts(caveats)].join(' '));
}

function nearbyStarts(starts: readonly Day[]): Day[] {
  const each = Math.min(NEARBY.mostEachSide, Math.ceil((NEARBY.enough / starts.length - 1) / 2));
  return starts.flatMap((start) => range(2 * each + 1).map((index) => start + (index - each) * NEARBY.daysApart));
}

function drawYears(
  supplies: readonly ForFlow<YearlySupply>[],
  first: Day,
  days: number,
  caveats: Caveat[],
  addsNearby: boolean,
): Year[] {
  if (supplies.length === 0) return [];
  const [earliest, since] = extent(supplies.map((supply) => supply.since));
  const draw = (start: Day, year: string): Year & { start: Day } => ({
    start,
    year,
    flows:
      start < since || start + days > first
        ? []
        : supplies.flatMap((supply) => [supply.memberFrom(start, days)].filter((each) => each !== undefined)),
  });
  const hasAll = ({ flows }: Year): boolean => flows.length === supplies.length;
  const drawn = earlierStarts(first, days, earliest).map((start) => draw(start, String(civilDate(start).year)));
  const years = drawn.filter(hasAll);
  if (years.length === 0) {
    const lack = `No year before ${isoDate(first)} has ${days} whole days from that date to forecast ${quoted(supplies)} by.`;
    throw refusal(`${lack} Choose a later date, or import a forecast.`, caveats);
  }
  const broken = drawn.filter((each) => !years.includes(each)).map(({ year }) => year);
  if (broken.length > 0) {
    const text = `Left out for gaps or lack of a record: ${listInWords(broken)}.`;
    caveats.push({ topic: 'years left out', text, size: broken.length });
  }
  if (years.length < FEW_YEARS) {
    const text = `The forecast of ${quoted(supplies)} rests on only ${plural(years.length, 'earlier year')}.`;
    caveats.push({ topic: 'few years', text, size: FEW_YEARS - years.length });
  }
  if (!addsNearby) return years;
  const text = `With so few years, members of ${quoted(supplies)} also begin up to ${NEARBY.daysApart * NEARBY.mostEachSide} days before and after the same date.`;
  caveats.push({ topic: 'nearby dates', text });
  return nearbyStarts(years.map(({ start }) => start))
    .map((start) => draw(start, isoDate(start)))
    .filter(hasAll);
}

function describeGaps(gaps: readonly { name: string; gap: string }[]): Caveat[] {
  if (gaps.length <= MEMBERS_NAMED_APART)
    return gaps.map(({ name, gap }) => ({ topic: `member ${name}`, text: `Member ${name} is left out: ${gap}` }));
  const names = listInWords(gaps.map(({ name }) => name));
  return [{ topic: `members ${names}`, text: `Members ${names} are left out for gaps. In the first, ${gaps[0].gap}` }];
}

export function describeShortHorizon(first: Day, last: Day, wanted: Day): Caveat[] {
  const text = `The forecast ends on ${isoDate(last)}, and so does the horizon: ${plural(last - first + 1, 'day')} in place of ${wanted - first + 1}.`;
  return last < wanted ? [{ topic: 'horizon', text, size: wanted - last }] : [];
}

/** Adds to `caveats`, as the supplies may while their members are drawn. */
export function assemble(
  supplies: readonly ForFlow<Supply>[],
  first: Day,
  wanted: Day,
  caveats: Caveat[],
  addsNearby = false,
): Ensemble {
  const given = supplies.flatMap((supply) => ('given' in supply ? [supply.given] : []));
  const yearly = supplies.filter((supply) => 'since' in supply);
  const last = Math.min(wanted, ...given.map(lastDay), ...yearly.map(({ until = wanted }) => until));
  if (last < first) throw new InputError(`The record ends on ${isoDate(last)}, before ${isoDate(first)}.`);
  const days = last - first + 1;
  caveats.push(...describeShortHorizon(first, last, wanted));
  const years = drawYears(yearly, first, days, caveats, addsNearby);

  const ensembles = given.filter(({ members }) => members.length > 1);
  const other = ensembles.find(({ members }) => members.length !== ensembles[0].members.length);
  if (other)
    throw new InputError(`The ensembles “${ensembles[0].name}” and “${other.name}” differ in their number of members.`);
  const count = ensembles[0]?.members.length ?? Math.max(years.length, 1);
  if (ensembles.length > 0 && years.length > 0) {
    const text = `The members of “${ensembles[0].name}” are paired in turn with the latest ${plural(Math.min(count, years.length), 'year')} of ${quoted(yearly)}, so these flows do not rise and fall together.`;
    caveats.push({ topic: 'pairing', text });
  }
  const pairedYear = (member: number): Year => years[years.length - 1 - ((count - 1 - member) % years.length)];
  const gaps: { name: string; gap: string }[] = [];
  const members = range(count).flatMap((member) => {
    const name =
      ensembles.length > 0 ? memberName(ensembles[0], member) : years.length > 0 ? pairedYear(member).year : 'As given';
    const flows = supplies.map((supply) =>
      'given' in supply
        ? dailyBetween(supply.given, first, last, member % supply.given.members.length)
        : pairedYear(member).flows[yearly.indexOf(supply)],
    );
    const lacking = flows.findIndex((values) => !isWhole(values));
    if (lacking < 0) return [{ name, flows }];
    const forecast = supplies[lacking].origin.forecast ?? supplies[lacking].flow.name;
    gaps.push({
      name,
      gap: `“${forecast}” has no value on ${isoDate(first + flows[lacking].findIndex(Number.isNaN))}.`,
    });
    return [];
  });
  if (members.length === 0) throw new InputError(`No member of the forecast is whole. ${gaps[0].gap}`);
  return {
    first,
    last,
    names: members.map(({ name }) => name),
    weights: members.map(() => 1 / members.length),
    flows: supplies.map(({ flow, origin }, index) => ({
      series: flow.name,
      quantity: flow.quantity,
      ...origin,
      members: members.map(({ flows }) => flows[index]),
    })),
    caveats: [...caveats, ...describeGaps(gaps)],
  };
}
