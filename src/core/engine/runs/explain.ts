import { range } from '../../base/arrays.ts';
import { InputError, refuseProblems, required, type Problem } from '../../base/errors.ts';
import type { AnySeries } from '../../base/series.ts';
import { isoDate, stepContaining, toDay } from '../../base/time.ts';
import { listInWords } from '../../base/units.ts';
import { factsProbe, type Facts } from '../explanation/facts.ts';
import { accountOf, type Account } from '../explanation/words.ts';
import type { Model, Period } from '../model/model.ts';
import { choose } from '../model/scenario.ts';
import { wordingOf } from '../model/sentences.ts';
import { ofKind } from '../schema/elements/index.ts';
import { allProbes, namedProbes } from '../scope/probe.ts';
import { runCaveats } from './caveats.ts';
import { faultsProbe } from './faults.ts';
import { noticesProbe } from './notices.ts';
import { prepare, runProbe, type RunOptions } from './prepare.ts';

export type ReservoirExplanation = Account & Facts['figures'] & { readonly reservoir: string; readonly zone?: string };

export interface Explanation {
  /** The first and the last day of the step. */
  readonly date: string;
  readonly lastDate: string;
  readonly period: string;
  /** From 1, where the run has an ensemble. */
  readonly member?: number;
  readonly reservoirs: readonly ReservoirExplanation[];
  /** Of this member's whole run, since a day depends on those before it. */
  readonly warnings: readonly Problem[];
}

export interface ExplainOptions extends RunOptions {
  /** By default, all. */
  readonly reservoir?: string;
  /** From 1. By default, the first that can run. */
  readonly member?: number;
}

/** The first period that holds the date. */
function periodHolding({ periods }: Model, date: string): Period {
  const found = periods.find(({ start, end }) => start <= date && date <= end);
  if (found) return found;
  const spans = periods.map(({ name, start, end }) => `“${name}” runs from ${start} to ${end}`);
  throw new InputError(`${date} is in no period${spans.length > 0 ? `: ${listInWords(spans)}` : ''}.`);
}

export function explain(
  model: Model,
  series: readonly AnySeries[],
  date: string,
  options: ExplainOptions = {},
): Explanation {
  const prepared = prepare(model, series, { ...options, period: options.period ?? periodHolding(model, date) });
  const { period, system, members } = prepared;
  const { timeline } = system.scope;
  const step = stepContaining(timeline, toDay(date));
  if (step === undefined)
    throw new InputError(`${date} is outside the period “${period.name}”, ${period.start} to ${period.end}.`);
  const member = options.member === undefined ? members[0] : options.member - 1;
  if (!members.includes(member)) throw new InputError(`The run has no member ${member + 1}.`);

  const all = ofKind(system.scope.network.order, 'reservoir');
  const reservoirs = options.reservoir === undefined ? all : [choose(all, options.reservoir, 'reservoir')];
  const facts = allProbes(
    reservoirs.map(({ name }) => factsProbe(required(system.decisions.get(name), name), step, system.scope)),
  );
  const [found] = runProbe(
    prepared,
    namedProbes({ facts, faults: faultsProbe(prepared), notices: noticesProbe(prepared) }),
    [member],
  );
  refuseProblems(found.faults);
  const days = range(timeline.days[step]).map((offset) => timeline.edges[step] + offset);
  const isChosenForUser = members.length > 1 && options.member === undefined;
  const message = `This is member ${member + 1}, the first of ${members.length} that run. The others may differ.`;
  return {
    date: isoDate(days[0]),
    lastDate: isoDate(days[days.length - 1]),
    period: period.name,
    ...((members.length > 1 || member > 0) && { member: member + 1 }),
    reservoirs: found.facts.map((each, index) => ({
      reservoir: reservoirs[index].name,
      zone: each.zone,
      ...each.figures,
      ...accountOf(each, days, wordingOf(model, series)),
    })),
    warnings: [
      ...(isChosenForUser ? [{ where: 'Ensemble', message, warning: true }] : []),
      ...prepared.warnings,
      ...runCaveats(prepared),
      ...found.notices,
    ],
  };
}
