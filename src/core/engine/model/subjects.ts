/** Everything in a model that is described by fields, so that checks and renaming need one walk. */
import { objectiveDefinition } from '../objectives/registry.ts';
import { WHEN_FIELDS } from '../rules/condition.ts';
import { ruleDefinition, ruleReservoirs } from '../rules/registry.ts';
import { DERIVED_SERIES_FIELDS } from '../schema/derived-series.ts';
import { DISPATCH_FIELDS } from '../schema/dispatch.ts';
import { ELEMENT_KINDS, type Element } from '../schema/elements/index.ts';
import type { Field, Fields, Owner } from '../schema/fields.ts';
import { FLOOD_FIELDS } from '../schema/floods.ts';
import { describeSignal, type Amount } from '../schema/values.ts';
import { ZONE_FIELDS } from '../schema/zones.ts';
import {
  INFLOW_SET_FIELDS,
  MONEY_FIELDS,
  OBSERVATION_FIELDS,
  PERIOD_FIELDS,
  SETTING_FIELDS,
  type Model,
  type Operation,
} from './model.ts';
import { unpricedObjectives } from './price.ts';

export type Path = readonly (string | number)[];

export interface Place {
  readonly where: string;
  readonly path: Path;
}

export interface Subject extends Place {
  readonly owner: Owner;
  readonly fields: Fields;
  /** The reservoirs whose zones it can name. */
  readonly reservoirs?: readonly string[];
  /** It takes no part in a run, so its problems stop none. */
  readonly idle?: boolean;
}

export function placeOfElement(element: Element, index: number): Place {
  return { where: `${ELEMENT_KINDS[element.kind].title} “${element.name}”`, path: ['elements', index] };
}

export function placeOfRule(rule: Operation['rules'][number], index: number): Place {
  const of = 'reservoir' in rule ? ` of ${rule.reservoir}` : '';
  return { where: `Rule “${rule.name}”${of}`, path: ['rules', index] };
}

export function operationSubjects({ rules, zones }: Operation): Subject[] {
  return [
    ...zones.map((zone, index) => ({
      where: `Zone “${zone.name}” of ${zone.reservoir}`,
      path: ['zones', index],
      owner: zone,
      fields: ZONE_FIELDS,
    })),
    ...rules.flatMap((rule, index) => {
      const common = { ...placeOfRule(rule, index), reservoirs: ruleReservoirs(rule), idle: !rule.enabled };
      return [
        { ...common, owner: rule, fields: ruleDefinition(rule).fields },
        { ...common, path: [...common.path, 'when'], owner: rule.when, fields: WHEN_FIELDS },
      ];
    }),
  ];
}

/** All but saved policies and scenarios, which are checked as the models that they make. */
export function listSubjects(model: Model): Subject[] {
  function listed<Item extends Owner>(
    key: keyof Model,
    items: readonly Item[],
    describe: (item: Item) => Omit<Subject, 'owner' | 'path'>,
  ): Subject[] {
    return items.map((owner, index) => ({ ...describe(owner), owner, path: [key, index] }));
  }
  return [
    { where: 'Settings', path: [], owner: model, fields: SETTING_FIELDS },
    { where: 'Settings', path: [], owner: model, fields: MONEY_FIELDS, idle: unpricedObjectives(model).length === 0 },
    ...listed('periods', model.periods, ({ name }) => ({ where: `Period “${name}”`, fields: PERIOD_FIELDS })),
    ...model.elements.map((owner, index) => ({
      ...placeOfElement(owner, index),
      owner,
      fields: ELEMENT_KINDS[owner.kind].fields,
    })),
    ...listed('derivedSeries', model.derivedSeries, ({ name }) => ({
      where: `Derived series “${name}”`,
      fields: DERIVED_SERIES_FIELDS,
    })),
    ...operationSubjects(model),
    ...listed('objectives', model.objectives, (objective) => ({
      where: `Objective “${objective.name}”`,
      fields: objectiveDefinition(objective).fields,
    })),
    ...listed('observations', model.observations, ({ of }) => ({
      where: `Record of ${describeSignal(of)}`,
      fields: OBSERVATION_FIELDS,
      idle: true,
    })),
    ...listed('inflowSets', model.inflowSets, ({ name }) => ({
      where: `Inflows “${name}”`,
      fields: INFLOW_SET_FIELDS,
      idle: true,
    })),
    ...listed('floods', model.floods ?? [], ({ name }) => ({
      where: `Flood “${name}”`,
      fields: FLOOD_FIELDS,
      idle: true,
    })),
    ...(model.dispatch
      ? [
          {
            where: 'Optimiser’s settings',
            path: ['dispatch'],
            owner: model.dispatch,
            fields: DISPATCH_FIELDS,
            idle: true,
          },
        ]
      : []),
  ];
}

export interface Slot extends Place {
  readonly field: Field;
  readonly owner: Owner;
  readonly key: string;
}

/** Every field of a subject, those in its lists too. `visit` returns false to leave a list's items out. */
export function forEachSlot({ where, path, owner, fields }: Subject, visit: (slot: Slot) => boolean): void {
  for (const [key, field] of Object.entries(fields)) {
    const label = field.label.charAt(0).toLowerCase() + field.label.slice(1);
    if (!visit({ where: `${where}, ${label}`, path: [...path, key], field, owner, key }) || field.type !== 'list')
      continue;
    (owner[key] as Owner[] | undefined)?.forEach((item, index) => {
      const name = typeof item.name === 'string' ? `“${item.name}”` : index + 1;
      forEachSlot(
        { where: `${where}, ${field.item} ${name}`, path: [...path, key, index], owner: item, fields: field.fields },
        visit,
      );
    });
  }
}

/** Where an amount that is more than a number passes a test. */
export function placesOfAmounts(
  subjects: readonly Subject[],
  test: (amount: Exclude<Amount, number>) => boolean,
): string[] {
  const places: string[] = [];
  for (const subject of subjects) {
    forEachSlot(subject, ({ field, owner, key, where }) => {
      const amount = field.type === 'amount' ? (owner[key] as Amount | undefined) : undefined;
      if (typeof amount === 'object' && test(amount)) places.push(where);
      return true;
    });
  }
  return places;
}
