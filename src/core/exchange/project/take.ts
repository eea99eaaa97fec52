/** Taking rules, scenarios and series from another project, with whatever they need that this one lacks. */
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { findByName } from '../../base/series.ts';
import { listInWords, plural } from '../../base/units.ts';
import {
  changeSubjects,
  describeRule,
  namesUsedBy,
  operationSubjects,
  parametersInUse,
  ruleReservoirs,
  withoutIds,
  wordingOf,
  type Contents,
  type Model,
  type Named,
  type Subject,
} from '../../engine/model.ts';
import { describeSpan } from './difference.ts';
import { takeParameters, takeRules } from './take-rules.ts';

const keys = z.array(z.string()).default([]);
/** Rules by id, zones by their reservoir, and the rest by name. */
export const selectionSchema = z.object({ rules: keys, zones: keys, policies: keys, scenarios: keys, series: keys });
export type Selection = z.infer<typeof selectionSchema>;

export interface Offer {
  readonly key: string;
  readonly name: string;
  readonly words: string;
}

export function listOffers({ model, series }: Contents): Record<keyof Selection, Offer[]> {
  const wording = wordingOf(model, series);
  const named = (name: string, words: string): Offer => ({ key: name, name, words });
  const zones = [...Map.groupBy(model.zones, ({ reservoir }) => reservoir)];
  return {
    rules: model.rules.map((rule) => ({
      key: rule.id,
      name: `${listInWords(ruleReservoirs(rule))}: ${rule.name}`,
      words: describeRule(rule, wording),
    })),
    zones: zones.map(([reservoir, own]) => named(reservoir, listInWords(own.map(({ name }) => name)))),
    policies: model.policies.map(({ name, rules }) => named(name, plural(rules.length, 'rule'))),
    scenarios: model.scenarios.map((each) =>
      named(each.name, [each.policy, each.period, each.inflows].filter(Boolean).join(', ')),
    ),
    series: [
      ...series.map((each) => named(each.name, describeSpan(each, model.timeZone))),
      ...model.derivedSeries.map(({ name, terms }) =>
        named(name, `from ${listInWords(terms.map((term) => term.series))}`),
      ),
    ],
  };
}

/** In the place of its namesake, whose id it takes, or else at the end. */
function put<Item extends Named>(items: Item[], item: Item): void {
  const at = items.findIndex(({ name }) => name === item.name);
  items[at < 0 ? items.length : at] = items[at]?.uid ? Object.assign(item, { uid: items[at].uid }) : item;
}

export interface Taken extends Contents {
  /** Where something taken will not behave as it did in the other project. */
  readonly notes: readonly string[];
}

function takeScenarios(model: Model, theirs: Model, selection: Selection, notes: Set<string>): Subject[] {
  const scenarios = theirs.scenarios.filter(({ name }) => selection.scenarios.includes(name));
  const changes = changeSubjects({ ...theirs, scenarios });
  takeParameters(model, changes, theirs.parameters, parametersInUse(model));
  for (const policy of theirs.policies) if (selection.policies.includes(policy.name)) put(model.policies, policy);
  for (const scenario of scenarios) {
    const need = <Item extends { name: string }>(
      what: string,
      name: string | undefined,
      own: Item[],
      other: Item[],
    ): void => {
      const [here, there] = [own, other].map((items) => (name === undefined ? undefined : findByName(items, name)));
      if (!there || JSON.stringify(here && withoutIds(here)) === JSON.stringify(there)) return;
      if (here) notes.add(`Scenario “${scenario.name}” will use this project's ${what} “${name}”, which differs.`);
      else own.push(there);
    };
    need('policy', scenario.policy, model.policies, theirs.policies);
    need('period', scenario.period, model.periods, theirs.periods);
    need('inflows', scenario.inflows, model.inflowSets, theirs.inflowSets);
    put(model.scenarios, scenario);
  }
  return changes;
}

export function takeFrom(target: Contents, source: Contents, selection: Selection): Taken {
  for (const [kind, offers] of Object.entries(listOffers(source)) as [keyof Selection, Offer[]][]) {
    const unknown = selection[kind].find((key) => !offers.some((offer) => offer.key === key));
    if (unknown !== undefined) throw new InputError(`The other project has no “${unknown}” among its ${kind}.`);
  }
  const [model, theirs] = [structuredClone(target.model), withoutIds(source.model)];
  const series = [...target.series];
  const notes = new Set<string>();
  const rules = theirs.rules.filter(({ id }) => selection.rules.includes(id));
  const incoming = [
    ...takeRules(model, theirs, rules, selection.zones),
    ...takeScenarios(model, theirs, selection, notes),
  ];

  const [usedBefore, usedNow] = [parametersInUse(target.model), parametersInUse(model)];
  model.parameters = model.parameters.filter(({ name }) => usedNow.has(name) || !usedBefore.has(name));

  const cameIn = <Item>(own: Item[], other: Item[]): Item[] => own.filter((item) => other.includes(item));
  // A set visits what is added while it is walked.
  const needed = new Set([
    ...selection.series,
    ...namesUsedBy(incoming, model.parameters, 'series'),
    ...cameIn(model.policies, theirs.policies).flatMap((each) => [
      ...namesUsedBy(operationSubjects(each), each.parameters, 'series'),
    ]),
    ...cameIn(model.inflowSets, theirs.inflowSets).flatMap(({ substitutions }) => substitutions.map(({ by }) => by)),
  ]);
  for (const name of needed) {
    const [derived, stored] = [findByName(theirs.derivedSeries, name), findByName(source.series, name)];
    const own = findByName([...series, ...model.derivedSeries], name);
    if (own && !selection.series.includes(name)) continue;
    // Under the name that this project's rules know it by.
    if (derived && (derived.name === name || !stored)) {
      put(model.derivedSeries, { ...derived, name: own?.name ?? derived.name });
      for (const term of derived.terms) needed.add(term.series);
    } else if (stored) put(series, { ...stored, uid: undefined, name: own?.name ?? stored.name });
  }
  return { model, series, notes: [...notes] };
}
