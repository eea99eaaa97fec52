import { range } from '../../base/arrays.ts';
import { plainColumns } from '../../base/tables.ts';
import { describeDuration, describeStep } from '../../base/time.ts';
import { formatQuantity, listInWords, toShown, unitOf, withUnit } from '../../base/units.ts';
import {
  DERIVED_SERIES_FIELDS,
  describeAmount,
  describeField,
  describeRule,
  ELEMENT_KINDS,
  namesUsedBy,
  ofKind,
  operationSubjects,
  ruleDefinition,
  ruleDiagram,
  ruleReservoirs,
  ruleRole,
  ruleSentence,
  unspokenFields,
  WHEN_FIELDS,
  wordingOf,
  type Element,
  type Fields,
  type LakePath,
  type Model,
  type NamedQuantity,
  type Owner,
  type Reservoir,
  type Rule,
  type Wording,
} from '../../engine/model.ts';
import { lineChart } from './chart.ts';
import { familyFigure } from './curve-family.ts';
import { gatesContent } from './gate-tables.ts';
import { definitionTable, markup, page, reportTable, type Content } from './html.ts';
import { amountDetail, settingsContent, throughTheYear, YEAR_AXIS } from './settings.ts';
import { weekChart } from './week.ts';

/** The keys of fields that only start or tune a simulation, which a control room cannot use. */
const SIMULATION_ONLY = /^(initial.*|capacityAt|noise|seed)$/;

const TERMS: readonly [used: RegExp, term: string, meaning: string][] = [
  [
    /\bfillings?\b/i,
    'Filling',
    'The storage above the dead level, as a share of that between the dead and the full level. Unless given, those are the first and the last row of the reservoir’s table.',
  ],
  [
    /\bexpected filling/i,
    'Expected filling',
    'The filling that a reservoir would have after the step’s inflow (with the releases expected from upstream), its losses and its bypass.',
  ],
];

function ruleSettings(rule: Rule, wording: Wording): Content {
  const { fields, method, help, scope } = ruleDefinition(rule);
  const how = method ?? (scope === 'system' ? help : undefined);
  const unspoken = unspokenFields(ruleSentence(rule), fields);
  const comparisons = WHEN_FIELDS.comparisons.type === 'list' ? WHEN_FIELDS.comparisons.fields : {};
  return [
    how && markup`<p class="quiet">${how}</p>`,
    rule.when.hours && weekChart(rule.when.hours),
    rule.when.comparisons.map((comparison) => settingsContent(comparisons, comparison, wording, () => false)),
    settingsContent(
      fields,
      rule,
      wording,
      (key) => key in unspoken && !SIMULATION_ONLY.test(key) && (rule as Owner)[key] !== undefined,
    ),
  ];
}

function diagramContent(rule: Rule, model: Model, path: LakePath | undefined): Content {
  const family = ruleDiagram(model, rule, path);
  return family && familyFigure(family, model);
}

const roleNote = (rule: Rule): Content => markup`<span class="quiet">(${ruleRole(rule)})</span>`;

function rulesContent({ name }: Reservoir, model: Model, wording: Wording, path: LakePath | undefined): Content {
  const rules = model.rules.filter((rule) => rule.enabled && ruleReservoirs(rule).includes(name));
  if (rules.length === 0) return markup`<p>It has no rule.</p>`;
  const item = (rule: Rule): Content =>
    ruleDefinition(rule).scope === 'system'
      ? markup`<li><b>${rule.name}.</b> Follow this rule of the whole system, given above.</li>`
      : markup`<li><b>${rule.name}.</b> ${describeRule(rule, wording)} ${roleNote(rule)}${diagramContent(rule, model, path)}${ruleSettings(rule, wording)}</li>`;
  return markup`<ol>${rules.map(item)}</ol>`;
}

function zonesContent({ name }: Reservoir, model: Model, wording: Wording): Content {
  const zones = model.zones
    .filter(({ reservoir }) => reservoir === name)
    .map((zone) => ({ ...zone, quantity: zone.measure === 'storage' ? ('volume' as const) : ('level' as const) }));
  if (zones.length === 0) return undefined;
  const charts = [...Map.groupBy(zones, ({ quantity }) => quantity)].map(([quantity, same]) => {
    const lines = same.flatMap((zone) => {
      const y = throughTheYear(zone.top, wording)?.map((value) => toShown(value, unitOf(quantity, wording.units)));
      return y ? [{ name: zone.name, x: range(y.length), y }] : [];
    });
    return lineChart({ title: withUnit('Top of each zone', quantity, wording.units), lines, ...YEAR_AXIS });
  });
  const rows = zones.map((zone) => [
    zone.name,
    describeAmount(zone.top, zone.quantity, wording),
    zone.guide ? 'Guide curve' : '',
  ]);
  return markup`<h3>Zones, from the highest down</h3>${reportTable({ columns: plainColumns('Zone', 'Top', ''), rows }, wording.units)}${charts}
${zones.map((zone) => amountDetail(`Top of ${zone.name}`, zone.top, zone.quantity, wording, !throughTheYear(zone.top, wording)))}`;
}

function physicalSettings(element: Element, wording: Wording): Content {
  const fields: Fields = ELEMENT_KINDS[element.kind].fields;
  const owner: Owner = element;
  const isSet = (key: string): boolean => ![undefined, 0, false].includes(owner[key] as never);
  return settingsContent(fields, owner, wording, (key) => isSet(key) && !SIMULATION_ONLY.test(key));
}

/** With several reservoirs, each control room gets sheets of its own. */
function chapter(title: string, { elements }: Model): Content {
  return markup`<h2 class="${ofKind(elements, 'reservoir').length > 1 && 'page'}">${title}</h2>`;
}

function reservoirSection(reservoir: Reservoir, model: Model, wording: Wording, path: LakePath | undefined): Content {
  const plants = ofKind(model.elements, 'plant').filter((plant) => plant.reservoir === reservoir.name);
  const first =
    reservoir.bypass !== 0 &&
    markup`<p>Before any rule, release the bypass: ${describeAmount(reservoir.bypass, 'flow', wording)}.</p>`;
  return markup`${chapter(reservoir.name, model)}
<h3>Rules, in order of priority</h3>${first}${rulesContent(reservoir, model, wording, path)}
${zonesContent(reservoir, model, wording)}
${gatesContent(reservoir, wording.units)}
<h3>The reservoir</h3>${physicalSettings(reservoir, wording)}
${plants.map((plant) => markup`<h3>Plant: ${plant.name}</h3>${physicalSettings(plant, wording)}`)}`;
}

function wordsOfFormulas(value: unknown): Set<string> {
  if (typeof value !== 'object' || value === null) return new Set();
  if ('kind' in value && value.kind === 'formula' && 'text' in value)
    return new Set(String(value.text).match(/[\p{L}\p{N}_]+/gu));
  return new Set(Object.values(value).flatMap((part) => [...wordsOfFormulas(part)]));
}

function glossary(model: Model, wording: Wording): Content {
  const subjects = operationSubjects(model).filter(({ idle }) => !idle);
  const used = namesUsedBy(subjects, model.parameters, 'parameter');
  const inFormulas = wordsOfFormulas(subjects.map(({ owner }) => owner));
  const parameters = model.parameters
    .filter(({ name }) => used.has(name))
    .map(({ name, label, value, quantity }) => [
      label && inFormulas.has(name) ? `${label} (${name})` : label || name,
      formatQuantity(value, quantity, wording.units, 6),
    ]);
  const derived = model.derivedSeries.map((series) => {
    const days = (key: 'meanDays' | 'lagDays'): string =>
      describeField(DERIVED_SERIES_FIELDS[key], series, key, wording);
    const { meanHours, lagHours } = series;
    const steps = [
      meanHours === undefined
        ? series.meanDays > 1 && `averaged over the last ${days('meanDays')}, today included`
        : `averaged over the last ${describeDuration(meanHours / 24)}`,
      lagHours
        ? `as it was ${describeDuration(series.lagDays + lagHours / 24)} ago`
        : series.lagDays > 0 && `as it was ${days('lagDays')} ago`,
    ];
    return [series.name, [series.terms.map((term) => term.series).join(' + '), ...steps].filter(Boolean).join(', ')];
  });
  return [
    derived.length > 0 && markup`<h2>Quantities that the rules name</h2>${definitionTable(derived)}`,
    parameters.length > 0 && markup`<h2>Tunable numbers</h2>${definitionTable(parameters)}`,
  ];
}

function orderOfUsers({ elements }: Model): Content {
  const users = ofKind(elements, 'diversion').sort((a, b) => (a.priority ?? Infinity) - (b.priority ?? Infinity) || 0);
  if (users.every(({ priority }) => priority === undefined)) return false;
  const ranks = [...Map.groupBy(users, ({ priority }) => priority)].map(
    ([priority, equals]) =>
      markup`<li>${priority === undefined ? 'No priority' : `Priority ${priority}`}: ${listInWords(equals.map(({ name }) => name))}</li>`,
  );
  return markup`<h3>When water is short</h3><p>Serve the users in this order, each within its licence. A user leaves the water that one before it lacks, where that water would reach it. Users of one priority get the same share of their demands.</p><ul>${ranks}</ul>`;
}

/** The rules of `model` as sentences, with their curves and tables. `date` is the day of writing. `paths` go on the reservoirs’ diagrams. */
export function operatingManual(
  model: Model,
  series: readonly NamedQuantity[],
  policy: string,
  date: string,
  paths?: ReadonlyMap<string, LakePath>,
): string {
  const wording = wordingOf(model, series);
  const system = model.rules.filter((rule) => rule.enabled && ruleDefinition(rule).scope === 'system');
  const wordsOfRules = model.rules
    .filter(({ enabled }) => enabled)
    .map((rule) => `${describeRule(rule, wording)} ${ruleDefinition(rule).method ?? ''}`);
  const terms = TERMS.filter(([used]) => used.test(wordsOfRules.join(' '))).map(([, ...row]) => row);
  const off = model.rules.filter(({ enabled }) => !enabled).map(({ name }) => `“${name}”`);
  const others = model.elements.filter(
    (element) =>
      ['channel', 'diversion', 'pump'].includes(element.kind) ||
      (element.kind === 'plant' && element.reservoir === undefined) ||
      // Rules that aim downstream are worked out from these.
      element.kind === 'reach' ||
      (element.kind === 'junction' && element.rating !== undefined),
  );
  return page(
    `Operating manual: ${model.name}`,
    `${policy}. Written by Headrace on ${date}.`,
    markup`<h2>How to apply the rules</h2>
<p>Decide the releases once every ${describeStep(model.step)}, from upstream to downstream. Take a reservoir’s rules in the order given. Each one narrows the range of releases allowed, or proposes a release within it. A later rule never undoes an earlier one, and the capacity of the outlets and the water in store outrank them all.</p>
<p>Each rule is marked as an obligation or a strategy. An optimised release may take the place of the strategies, and stays within the obligations.</p>
${model.timeZone !== undefined && markup`<p>Dates and times are those of the clocks of ${model.timeZone}.</p>`}${definitionTable(terms)}
${off.length > 0 && markup`<p class="notice">Switched off, and left out of this manual: ${listInWords(off)}.</p>`}
${system.length > 0 && markup`<h2>Rules of the whole system</h2>`}
${system.map((rule) => markup`<h3>${rule.name}</h3><p>${describeRule(rule, wording)} ${roleNote(rule)}</p>${ruleSettings(rule, wording)}`)}
${ofKind(model.elements, 'reservoir').map((reservoir) => reservoirSection(reservoir, model, wording, paths?.get(reservoir.name)))}
${others.length > 0 && chapter('Other works', model)}${orderOfUsers(model)}
${others.map((element) => markup`<h3>${ELEMENT_KINDS[element.kind].title}: ${element.name}</h3>${physicalSettings(element, wording)}`)}
${glossary(model, wording)}`,
  );
}
