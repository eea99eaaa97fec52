/** Puts the facts of a release into sentences. */
import { formatQuantity, listInWords } from '../../base/units.ts';
import type { Wording } from '../model/sentences.ts';
import { FLOW_TOLERANCE } from '../physics/release.ts';
import type { EntryFacts, Facts } from './facts.ts';
import { LIMIT_NAMES, OUT_OF_SERVICE } from './governing.ts';
import { describeOutlets } from './outlet-words.ts';
import { describeLimit, describeRoom, type Show } from './physical-limits.ts';
import { describeUnits } from './units.ts';
import { describeOutcome, ruleVerdicts, type RuleVerdict } from './verdicts.ts';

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

/** The share by which the outflow at an instant must pass the step's mean to be named. */
const LEAST_PEAK = 1e-3;

function accountWithNoDam(facts: Facts, wording: Wording, show: Show): Account {
  const { outflow, inflow, level, startLevel } = facts.figures;
  const isDraining = level < startLevel;
  return {
    headline: `Passed ${show(outflow)}: ${facts.outOfService}.`,
    before: `The level began at ${show(startLevel, 'level')}. The inflow was ${show(inflow)}.`,
    limit: isDraining
      ? 'It passes its inflow, and the water that it still holds is let down the river.'
      : 'It stores nothing, and passes its inflow.',
    after: `The level ended at ${show(level, 'level')}.`,
    governedBy: OUT_OF_SERVICE,
    rules: ruleVerdicts(facts, wording, show),
  };
}

export function writeAccount(facts: Facts, wording: Wording): Account {
  const { figures, entries, limit, zone } = facts;
  const show: Show = (value, quantity = 'flow') => formatQuantity(value, quantity, wording.units);
  if (facts.outOfService) return accountWithNoDam(facts, wording, show);
  const governing: EntryFacts | undefined = entries[facts.governing];
  const quoted = ({ entry }: EntryFacts): string => `“${entry.rule.name}”`;
  const bound = limit && describeLimit(limit, facts, show);
  const released = `Released ${show(figures.release)}`;
  const spilt = figures.spill > FLOW_TOLERANCE ? ` Another ${show(figures.spill)} spilt.` : '';
  const isSplit = entries.some((each) => each.inForce && each.daysInSeason < facts.days);
  const wantedBy =
    governing &&
    (isSplit ? `: the mean of the step’s parts, led by ${quoted(governing)}.` : `, as ${quoted(governing)} wanted.`);
  const ruled = wantedBy ?? ': no rule asked for a release.';
  const missed =
    governing && !limit && governing.aim.miss > 0 ? ` Even so, ${describeOutcome(governing, wording)}.` : '';
  const difference = `${show(Math.abs(figures.wanted - figures.release))} ${figures.release > figures.wanted ? 'more' : 'less'} than the rules wanted`;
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
    [figures.pumped, 'gave', 'to intakes and pumps'],
    [figures.rain, 'gained', 'from rain'],
  ] as const;
  const exchanged = exchanges.flatMap(([flow, verb, cause]) =>
    flow > FLOW_TOLERANCE ? `${verb} ${show(flow)} ${cause}` : [],
  );
  const hasPeak = figures.peakOutflow > figures.outflow * (1 + LEAST_PEAK) + FLOW_TOLERANCE;
  return {
    headline: `${released}${bound ? `, ${difference}: ${bound}.` : ruled}${spilt}${missed}`,
    before:
      `The level began at ${show(figures.startLevel, 'level')}, with ${show(figures.startFilling, 'fraction')} of its useful storage` +
      `${zone === undefined ? '' : `, in the zone ${zone}`}. The inflow was ${show(figures.inflow)}.` +
      facts.partsOutOfService.map((clause) => ` ${clause}.`).join(''),
    limit: bound ? `The rules wanted ${show(figures.wanted)}, but ${bound}.` : describeRoom(facts, show),
    after:
      `${left.length > 0 ? `Out went ${listInWords(left)}` : 'Nothing went out'}. ` +
      describeOutlets(facts.outlets, show)
        .map((sentence) => `${sentence} `)
        .join('') +
      (hasPeak ? `At its greatest, the outflow was ${show(figures.peakOutflow)}. ` : '') +
      `${exchanged.length > 0 ? `The lake ${listInWords(exchanged)}. ` : ''}The level ended at ${show(figures.level, 'level')}.` +
      describeUnits(facts.units, show),
    governedBy: limit ? LIMIT_NAMES[limit] : governing?.entry.rule.name,
    rules: ruleVerdicts(facts, wording, show),
  };
}
