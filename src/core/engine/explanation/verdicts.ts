/** What each rule wanted in a step, whether it was kept, and what it lost to. */
import { describeDuration } from '../../base/time.ts';
import { formatQuantity, listInWords } from '../../base/units.ts';
import { describeRule, describeWhen, type Wording } from '../model/sentences.ts';
import { FLOW_TOLERANCE } from '../physics/release.ts';
import { ruleDefinition } from '../rules/registry.ts';
import { describeResult } from '../schema/parts.ts';
import { describeSignal, quantityOfSignal } from '../schema/values.ts';
import type { EntryFacts, Facts } from './facts.ts';
import { LIMIT_NAMES } from './governing.ts';
import type { Show } from './physical-limits.ts';

export interface RuleVerdict {
  readonly id: string;
  readonly name: string;
  readonly sentence: string;
  readonly status: 'governs' | 'met' | 'lost' | 'idle';
  /** As Violations counts it. Absent where the rule was not in force, or its water arrives after the run. */
  readonly kept?: boolean;
  /** The higher rules that it was lost to. */
  readonly overruledBy?: readonly string[];
  /** The release that it asked for, and how far the release was from satisfying it. */
  readonly asked?: number;
  readonly missedBy?: number;
  readonly text: string;
}

const LIMIT_WORDS = { atLeast: 'at least ', atMost: 'at most ', exactly: '' };
const DIRECTION_WORDS = ['was falling', 'had not yet risen or fallen', 'was rising'];
const COMPARISON_WORDS = { above: 'above', below: 'below', atLeast: 'at least', atMost: 'at most' };

/** How what the rule protects turned out, on the day that the water got there. */
export function describeOutcome({ aim: { of, actual, target, arrival, share } }: EntryFacts, wording: Wording): string {
  const show = (value: number): string =>
    formatQuantity(value, quantityOfSignal(of, wording.seriesQuantity), wording.units);
  const when = typeof arrival === 'object' ? ` when this water arrived, ${arrival.when}` : '';
  const part = share > 0 && share < 1 - 1e-9 && of.variable !== 'level' ? ' for part of the step' : '';
  return `${describeResult(of)} was ${show(actual)}${part}${when}, against ${show(target)}`;
}

/** Nothing for the whole of a step. */
function describePart(days: number, stepDays: number): string {
  if (days === stepDays) return '';
  if (Number.isInteger(days) && Number.isInteger(stepDays)) return ` on ${days} of the step’s ${stepDays} days`;
  return ` for ${describeDuration(days)} of the step’s ${describeDuration(stepDays).replace(/^1 day$/, '24 hours')}`;
}

/** One for each rule, in order of priority. */
export function ruleVerdicts(facts: Facts, wording: Wording, show: Show): RuleVerdict[] {
  const { figures, entries, limit, zone } = facts;
  const governing: EntryFacts | undefined = entries[facts.governing];

  function whyIdle(each: EntryFacts): string {
    const { when } = each.entry.rule;
    if (facts.outOfService) return facts.outOfService;
    if (each.daysInSeason === 0) {
      const season = describeWhen({ from: when.from, to: when.to, hours: when.hours, comparisons: [] }, wording);
      return season ? `it holds only ${season}` : 'these are not its dates';
    }
    if (when.zone !== undefined && when.zone !== zone) return `it holds only in the zone ${when.zone}`;
    const failed = when.comparisons.flatMap(({ signal, is }, index) => {
      const { left, right, holds } = each.comparisons[index];
      const quantity = quantityOfSignal(signal, wording.seriesQuantity);
      return holds
        ? []
        : `${describeSignal(signal)} was ${show(left, quantity)}, not ${COMPARISON_WORDS[is]} ${show(right, quantity)}`;
    });
    const contrary = each.trends.flatMap(({ trend, direction, holds }) =>
      holds ? [] : `the ${trend} ${DIRECTION_WORDS[direction + 1]}`,
    );
    if (contrary.length + failed.length > 0) return listInWords([...contrary, ...failed]);
    return ruleDefinition(each.entry.rule).whyIdle?.(figures) ?? 'its own condition did not hold';
  }

  function describeRequest({ entry, value, flow }: EntryFacts): string {
    const amount = entry.measure === 'power' ? `${show(value, 'power')}, a release of ${show(flow)}` : show(flow);
    return LIMIT_WORDS[entry.limit] + amount;
  }

  function releaseMissedBy({ entry, flow }: EntryFacts): number {
    const short = flow - figures.release;
    const missedBy = { atLeast: short, atMost: -short, exactly: Math.abs(short) }[entry.limit];
    return missedBy > FLOW_TOLERANCE ? missedBy : 0;
  }

  /** The rule that set the release may itself have pulled towards this one, and then it is not the one to name. */
  function higherRulesAgainst(each: EntryFacts): string[] {
    const opposes = ({ entry, flow, inForce }: EntryFacts): boolean =>
      inForce &&
      ((entry.limit !== 'atLeast' && each.entry.limit !== 'atMost' && flow < each.flow) ||
        (entry.limit !== 'atMost' && each.entry.limit !== 'atLeast' && flow > each.flow));
    // A limit can hold a valve back for part of the step, though the valve's mean is within it.
    if (each.entry.law && governing && facts.governing < entries.indexOf(each)) return [governing.entry.rule.name];
    const opposed = entries.slice(0, entries.indexOf(each)).filter(opposes);
    const sameWay = opposed.filter(({ flow }) => flow < each.flow === figures.wanted < each.flow);
    const rivals = governing && sameWay.includes(governing) ? [governing] : sameWay.length > 0 ? sameWay : opposed;
    return [...new Set(rivals.map(({ entry }) => entry.rule.name))];
  }

  /** A ramp asks for two things, of which one at most can be missed or can govern. */
  function verdict(own: readonly EntryFacts[]): RuleVerdict {
    const each =
      own.find(({ aim }) => aim.miss > 0) ??
      own.find((one) => one === governing) ??
      own.find(releaseMissedBy) ??
      own[0];
    const { entry, aim } = each;
    const common = { id: entry.rule.id, name: entry.rule.name, sentence: describeRule(entry.rule, wording) };
    if (!each.inForce) return { ...common, status: 'idle', text: `Not in force: ${whyIdle(each)}.` };
    const part = describePart(each.daysInSeason, facts.days);
    const wanted = [`Wanted ${listInWords(own.map(describeRequest))}${part}.`, each.reason(show)].join(' ').trim();
    const isJudged = aim.arrival !== 'after the run';
    const missedBy = releaseMissedBy(each);
    const isKept = isJudged ? aim.miss === 0 : missedBy === 0;
    const outcome = describeOutcome(each, wording);
    const unseen = isJudged ? '' : ' This water arrives after the run ends.';
    const judged = { ...common, asked: each.flow, missedBy: 0, ...(isJudged && { kept: isKept }) };

    if (each === governing && !limit && aim.overruled === 0) {
      const shortfall = aim.miss > 0 ? ` Even so, ${outcome}.` : '';
      return { ...judged, status: 'governs', text: `${wanted} It set the release.${shortfall}${unseen}` };
    }
    // It sets the release, but protects only against too little.
    const gaveWay = isKept && missedBy > 0 && !part && entry.limit === 'exactly' && entry.aim?.limit === 'atLeast';
    if (isKept && !gaveWay) {
      const isPlain = missedBy === 0 || part !== '' || aim.of.variable === 'release';
      const how = isPlain
        ? 'That was met.'
        : `The release was ${show(figures.release)}, but the rule was kept: ${outcome}.`;
      return { ...judged, status: 'met', text: `${wanted} ${how}${unseen}` };
    }
    if (missedBy === 0 && aim.overruled === 0)
      return { ...judged, status: 'lost', text: `${wanted} The release met that. Even so, ${outcome}.` };
    const addsWater = limit === 'bypass' || (limit === 'smallestMove' && figures.release > figures.wanted);
    const opposingLimit = addsWater === figures.release > each.flow ? limit : undefined;
    const overruledBy = aim.overruled > 0 || ((!isJudged || gaveWay) && !opposingLimit) ? higherRulesAgainst(each) : [];
    const winners = [
      ...overruledBy.map((name) => `“${name}”`),
      ...(opposingLimit ? [`the limit “${LIMIT_NAMES[opposingLimit]}”`] : []),
    ];
    const by = missedBy > 0 ? ` by ${show(missedBy)}` : '';
    const lost = `It lost${by} to ${listInWords(winners) || `the rules of the step’s other ${facts.days > 1.5 ? 'days' : 'hours'}`}.`;
    const downstream = isJudged && aim.of.element !== facts.reservoir ? ` Downstream, ${outcome}.` : '';
    const noViolation = gaveWay ? ' Releasing more does not count as a violation of it.' : '';
    return {
      ...judged,
      missedBy,
      overruledBy,
      status: 'lost',
      text: `${wanted} ${lost}${noViolation}${downstream}${unseen}`,
    };
  }

  return [...Map.groupBy(entries, ({ entry }) => entry.rule).values()].map(verdict);
}
