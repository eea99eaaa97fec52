/** Puts the facts of a release into sentences. */
import { civilDate, type Day } from '../calendar/dates.ts';
import { describeRule, describeWhen, type Wording } from '../model/sentences.ts';
import { describeSignal, quantityOfSignal } from '../model/values.ts';
import { definitionOf } from '../rules/registry.ts';
import { FLOW_TOLERANCE, type PhysicalLimit } from '../simulation/release.ts';
import { formatQuantity, listInWords } from '../units/format.ts';
import type { Quantity } from '../units/quantities.ts';
import type { EntryFacts, Facts } from './facts.ts';
import { LIMIT_NAMES } from './governing.ts';

interface RuleVerdict {
  readonly id: string;
  readonly name: string;
  readonly sentence: string;
  readonly status: 'governs' | 'met' | 'lost' | 'idle';
  /** The release that it asked for, and how far the release was from satisfying it. */
  readonly asked?: number;
  readonly missedBy?: number;
  readonly text: string;
}

export interface Account {
  readonly headline: string;
  /** The state that the step began in, what limited the release, and how the step ended. */
  readonly before: string;
  readonly limit: string;
  readonly after: string;
  /** The name of the rule or the physical limit that set the release. */
  readonly governedBy: string | undefined;
  readonly rules: readonly RuleVerdict[];
}

const LIMIT_WORDS = { atLeast: 'at least ', atMost: 'at most ', exactly: '' };
const COMPARISON_WORDS = { above: 'above', below: 'below', atLeast: 'at least', atMost: 'at most' };

export function accountOf(facts: Facts, days: readonly Day[], wording: Wording): Account {
  const { figures, entries, limit, zone } = facts;
  const show = (value: number, quantity: Quantity = 'flow'): string => formatQuantity(value, quantity, wording.units);
  const governing = entries.at(facts.governing < 0 ? entries.length : facts.governing);
  const quoted = ({ entry }: EntryFacts): string => `“${entry.rule.name}”`;
  const daysInSeason = ({ entry: { onDays } }: EntryFacts): number =>
    days.filter((day) => onDays?.(day, civilDate(day)) ?? true).length;

  function whyIdle(each: EntryFacts): string {
    const { when } = each.entry.rule;
    const inSeason = daysInSeason(each);
    if (inSeason === 0) {
      const season = describeWhen({ from: when.from, to: when.to, comparisons: [] }, wording);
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
    if (failed.length > 0) return listInWords(failed);
    return definitionOf(each.entry.rule).whyIdle?.(figures) ?? 'its own condition did not hold';
  }

  function shortfallOf({ aim: { of, actual, target, miss } }: EntryFacts): string {
    const quantity = quantityOfSignal(of, wording.seriesQuantity);
    return miss > 0
      ? ` Even so, ${describeSignal(of)} was ${show(actual, quantity)}, against ${show(target, quantity)}.`
      : '';
  }

  function verdictOf(each: EntryFacts, index: number): RuleVerdict {
    const { entry, flow, value } = each;
    const common = { id: entry.rule.id, name: entry.rule.name, sentence: describeRule(entry.rule, wording) };
    if (!each.inForce) return { ...common, status: 'idle', text: `Not in force: ${whyIdle(each)}.` };
    const amount = entry.measure === 'power' ? `${show(value, 'power')}, a release of ${show(flow)}` : show(flow);
    const inSeason = daysInSeason(each);
    const part = inSeason < days.length ? ` on ${inSeason} of the step’s ${days.length} days` : '';
    const wanted = `Wanted ${LIMIT_WORDS[entry.limit]}${amount}${part}.`;
    const short = flow - figures.release;
    const missedBy = { atLeast: Math.max(short, 0), atMost: Math.max(-short, 0), exactly: Math.abs(short) }[
      entry.limit
    ];
    const verdict = { ...common, asked: flow, missedBy };
    const missed = shortfallOf(each);
    if (each === governing && !limit)
      return { ...verdict, missedBy: 0, status: 'governs', text: `${wanted} It set the release.${missed}` };
    if (missedBy <= FLOW_TOLERANCE || (part && !missed && entry.limit !== 'exactly')) {
      const text = missed ? `${wanted} The release met that.${missed}` : `${wanted} That was met.`;
      return { ...verdict, missedBy: 0, status: missed ? 'lost' : 'met', text };
    }
    const isOutranked =
      governing && facts.governing < index && (!limit || Math.sign(flow - figures.wanted) === Math.sign(short));
    const winners = [
      ...(isOutranked ? [quoted(governing)] : []),
      ...(limit ? [`the limit “${LIMIT_NAMES[limit]}”`] : []),
    ];
    const lost = `It lost by ${show(missedBy)} to ${listInWords(winners) || 'the rules of the step’s other days'}.`;
    return { ...verdict, status: 'lost', text: `${wanted} ${lost}` };
  }

  const limits: Record<PhysicalLimit, string> = {
    water: `there was only ${show(figures.releasable)} to release above the dead level`,
    capacity: `the ${facts.works} could pass only ${show(figures.capacity)}`,
    minimumLevel: 'the turbines stop at the minimum operating level',
    minimumLoad: 'the rest would have run a unit below its minimum load',
    bypass: 'the bypass flows whatever the rules',
  };
  const released = `Released ${show(figures.release)}`;
  const spilt = figures.spill > FLOW_TOLERANCE ? ` Another ${show(figures.spill)} spilt.` : '';
  const isSplit = entries.some((each) => each.inForce && daysInSeason(each) < days.length);
  const wantedBy =
    governing &&
    (isSplit ? `: the mean of the step’s parts, led by ${quoted(governing)}.` : `, as ${quoted(governing)} wanted.`);
  const ruled = wantedBy ?? ': no rule asked for a release.';
  const missed = governing && !limit ? shortfallOf(governing) : '';
  const isAtCapacity = figures.capacity > 0 && figures.release > figures.capacity - FLOW_TOLERANCE;
  const room = Number.isFinite(figures.capacity) ? `, and the ${facts.works} could pass ${show(figures.capacity)}` : '';
  const unbound =
    governing?.aim.of.variable === 'power' && governing.aim.miss > 0
      ? 'The head, the units in service, their minimum load or the minimum operating level did not allow that power.'
      : isAtCapacity
        ? `No more could have been released: the ${facts.works} were at their capacity.`
        : 'No physical limit bound.';
  const difference = `${show(Math.abs(figures.wanted - figures.release))} ${limit === 'bypass' ? 'more' : 'less'} than the rules wanted`;
  const routes = [
    [figures.turbine, `through the turbines (${show(figures.power, 'power')})`],
    [figures.outlet, facts.works.startsWith('turbines') ? 'through the bypass' : 'through the outlets'],
    [figures.spill - figures.overtopping, 'as spill'],
    [figures.overtopping, 'over the crest'],
  ] as const;
  const left = routes.flatMap(([flow, route]) => (flow > FLOW_TOLERANCE ? `${show(flow)} ${route}` : []));
  const exchanges = [
    [figures.evaporation, 'lost', 'to evaporation'],
    [figures.seepage, 'lost', 'to seepage'],
    [figures.rain, 'gained', 'from rain'],
  ] as const;
  const exchanged = exchanges.flatMap(([flow, verb, cause]) =>
    flow > FLOW_TOLERANCE ? `${verb} ${show(flow)} ${cause}` : [],
  );
  return {
    headline: `${released}${limit ? `, ${difference}: ${limits[limit]}.` : ruled}${spilt}${missed}`,
    before:
      `The level began at ${show(figures.startLevel, 'level')}, with ${show(figures.startFilling, 'fraction')} of its useful storage` +
      `${zone === undefined ? '' : `, in the zone ${zone}`}. The inflow was ${show(figures.inflow)}.`,
    limit: limit
      ? `The rules wanted ${show(figures.wanted)}, but ${limits[limit]}.`
      : `${unbound} There was water for ${show(figures.releasable)}${isAtCapacity ? '' : room}.`,
    after:
      `${left.length > 0 ? `Out went ${listInWords(left)}` : 'Nothing went out'}. ` +
      `${exchanged.length > 0 ? `The lake ${listInWords(exchanged)}. ` : ''}The level ended at ${show(figures.level, 'level')}.`,
    governedBy: limit ? LIMIT_NAMES[limit] : governing?.entry.rule.name,
    rules: entries.map(verdictOf),
  };
}
