/** Asks a flow's sources in turn for the leads that the ones before them leave open. */
import { mean } from '../../base/arrays.ts';
import { lastDay, type Series } from '../../base/series.ts';
import { isoDate, type Day } from '../../base/time.ts';
import { formatNumber } from '../../base/units.ts';
import { assemble, type GivenSupply, type YearlySupply } from './assembly.ts';
import { earlierStarts } from './earlier-years.ts';
import { isScalable, type PartOrigin } from './ensemble.ts';
import { latestMeasured, type Issue } from './known.ts';
import { calibrateIssue, FEWEST_ISSUES } from './past-errors.ts';
import { STAND_INS, type OpenedSource, type Question, type Refusal } from './source.ts';
import { usualErrors, USUAL_ERRORS_IN_WORDS, type Errors } from './widening.ts';

/** One source's members, from the morning to as far as it reaches. */
export interface Part {
  readonly origin: PartOrigin;
  readonly names: readonly string[];
  readonly members: readonly Float64Array[];
  /** The spread that is still to be added. */
  readonly errors?: Errors;
}

export interface FlowParts {
  readonly flow: Series;
  /** Each reaches further than the one before. */
  readonly parts: readonly Part[];
  /** For the days after them. */
  readonly yearly?: YearlySupply;
}

/** A forecast that begins this many times above or below the latest flow is pointed out. */
const SUSPECT_JUMP = 2;

function warnOfJump({ origin, members }: Part, known: Series, { first, caveats }: Question): void {
  const [latest, begins] = [latestMeasured(known, first), mean(members.map(([flow]) => flow))];
  if (!latest || !(Math.min(begins, latest.value) > 0)) return;
  const ratio = Math.max(begins / latest.value, latest.value / begins);
  if (ratio < SUSPECT_JUMP) return;
  const text = `“${origin.forecast}” begins ${formatNumber(ratio, 2)} times ${begins > latest.value ? 'above' : 'below'} the flow of ${isoDate(latest.day)}. It is not corrected, since yesterday has no forecast and measurement to compare.`;
  caveats.push({ topic: `jump ${known.name}`, text, size: ratio });
}

function calibrated(part: Part, issue: Issue, flow: Series, question: Question): Part {
  const { first, nudge, record, caveats } = question;
  const [days, known, { name }] = [part.members[0].length, record.known(flow), issue.forecast];
  // A forecast that feeds an inflow itself has no measurements.
  const isMeasured = issue.forecast !== flow;
  const { shifts, errors } = isMeasured ? calibrateIssue(issue, known, first, days, nudge) : {};
  if (isMeasured && nudge && !shifts && known.step === 'day') warnOfJump(part, known, question);
  const members = part.members.map((member) =>
    member.map((value, day) => Math.max(Math.min(0, value), value + (shifts?.[day] ?? 0))),
  );
  const isAssumed = !errors && members.length === 1;
  if (isAssumed) {
    const text = `“${name}” is a single trace with under ${FEWEST_ISSUES} earlier issues to judge it by, so it is given ${USUAL_ERRORS_IN_WORDS}.`;
    caveats.push({ topic: `assumed spread ${name}`, text });
  }
  const isWidened = errors?.deviations.some((deviation) => deviation > 0);
  const origin: PartOrigin = {
    ...part.origin,
    ...(shifts && { correction: shifts[0] }),
    ...(isWidened && { widenedBy: 'its past errors' }),
    ...(isAssumed && { widenedBy: 'an assumed error' }),
  };
  const assumed = isAssumed
    ? usualErrors(days, first - (issue.issued === undefined ? first : issue.series.start))
    : undefined;
  return { ...part, origin, members, errors: isWidened ? errors : assumed };
}

function partFrom(supply: GivenSupply, flow: Series, question: Question): Part {
  const { first, last, caveats } = question;
  const whole = assemble([{ ...supply, flow }], first, Math.min(last, lastDay(supply.given)), []);
  caveats.push(...whole.caveats);
  const part = { origin: supply.origin, names: whole.names, members: whole.flows[0].members };
  return supply.issue && isScalable({ quantity: flow.quantity })
    ? calibrated(part, supply.issue, flow, question)
    : part;
}

function hasWholeYear({ since, memberFrom }: YearlySupply, first: Day, days: number): boolean {
  return earlierStarts(first, days, since).some((start) => memberFrom(start, days));
}

export function gatherParts(flow: Series, sources: readonly OpenedSource[], question: Question): FlowParts {
  const { first, last, caveats } = question;
  const parts: Part[] = [];
  const refusals: Refusal[] = [];
  let yearly: YearlySupply | undefined;
  for (const source of sources) {
    const { kind, issues } = source;
    const covered = parts.at(-1)?.members[0].length ?? 0;
    if (covered > 0) {
      // A schedule is no forecast, and a level or a temperature has no ratio to join by.
      if (first + covered > last || !isScalable({ ...parts[0].origin, quantity: flow.quantity })) break;
      if (kind === 'persistence' || (issues && issues.reach(first) <= covered)) continue;
      if (kind === 'history' && (flow.forecasts || flow.members.length > 1)) continue;
    }
    // Years that take over are carried on from the part before, so how they started is of no interest.
    const asked = covered > 0 && kind === 'history' ? { ...question, caveats: [] } : question;
    const answer = source.answer(asked);
    if (typeof answer === 'function') {
      refusals.push(answer);
      continue;
    }
    if ('given' in answer) parts.push(partFrom(answer, flow, asked));
    else if (hasWholeYear(answer, first, last - first + 1)) yearly = answer;
    else continue;
    const standIn = `${STAND_INS[kind] ?? 'its earlier years'}${covered > 0 ? ` from ${isoDate(first + covered)}` : ''}`;
    caveats.push(...refusals.splice(0).flatMap((refusal) => refusal(standIn)));
    if (yearly) break;
  }
  return { flow, parts, yearly };
}
