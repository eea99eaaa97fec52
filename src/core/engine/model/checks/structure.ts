/** Everything that can be checked without the values of the series. */
import { MILLISECONDS_PER_DAY, stepLengths } from '../../../base/time.ts';
import { formatNumber } from '../../../base/units.ts';
import { ruleDefinition, ruleReservoirs, type Rule } from '../../rules/registry.ts';
import type { NamedQuantity } from '../../schema/derived-series.ts';
import { LIMITS } from '../../schema/limits.ts';
import { findLoop } from '../../schema/network.ts';
import { namesOf } from '../editing.ts';
import type { Model } from '../model.ts';
import { describeBounds, periodBounds } from '../periods.ts';
import { unpricedObjectives } from '../price.ts';
import { placeOfElement, placeOfRule, listSubjects, type Path, type Place } from '../subjects.ts';
import { createChecker, within, type Checker } from './context.ts';
import { checkElement, checkStartingStorage } from './elements.ts';
import { checkFields } from './fields.ts';
import { checkGuesses } from './guesses.ts';
import { checkWithinLakes } from './lakes.ts';
import { checkZones } from './zones.ts';

const NAMED_LISTS = {
  elements: 'Element',
  periods: 'Period',
  derivedSeries: 'Derived series',
  parameters: 'Tunable number',
  policies: 'Policy',
  inflowSets: 'Inflows',
  scenarios: 'Scenario',
  floods: 'Flood',
} as const;

function checkNames({ model, report }: Checker, series: readonly NamedQuantity[]): void {
  function unique(
    list: keyof Model,
    title: string,
    key: string,
    names: readonly string[],
    groups: readonly string[] = [],
  ): void {
    const seen = new Set<string>();
    names.forEach((name, index) => {
      const place = { where: `${title} “${name}”`, path: [list, index, key] };
      const identity = JSON.stringify([groups[index], name]);
      if (name.trim() === '') report({ ...place, where: `${title} ${index + 1}` }, `Its ${key} is empty.`);
      else if (seen.has(identity)) report(place, `Another has the same ${key}.`);
      seen.add(identity);
    });
  }
  for (const [list, title] of Object.entries(NAMED_LISTS) as [keyof typeof NAMED_LISTS, string][]) {
    unique(list, title, 'name', namesOf(model[list] ?? []));
  }
  unique(
    'rules',
    'Rule',
    'id',
    model.rules.map(({ id }) => id),
  );
  unique(
    'objectives',
    'Objective',
    'id',
    model.objectives.map(({ id }) => id),
  );
  unique(
    'zones',
    'Zone',
    'name',
    namesOf(model.zones),
    model.zones.map(({ reservoir }) => reservoir),
  );
  model.derivedSeries.forEach(({ name }, index) => {
    if (!namesOf(series).includes(name)) return;
    const place = { where: `Derived series “${name}”`, path: ['derivedSeries', index, 'name'] };
    report(place, 'An imported series has the same name. Rename or remove one of the two.');
  });
}

function checkPeriods(checker: Checker, isSound: (path: Path) => boolean): void {
  const { model, report } = checker;
  if (model.periods.length === 0) report({ where: 'Periods', path: ['periods'] }, 'Add a period to run.');
  model.periods.forEach((period, index) => {
    const { name, start, end, storages, step = model.step } = period;
    const place = { where: `Period “${name}”`, path: ['periods', index] };
    const [from, to] = periodBounds(period, model.timeZone);
    const days = (to - from) / MILLISECONDS_PER_DAY;
    if (end < start) report(within(place, 'last day', 'end'), `${end} is before the first day, ${start}.`);
    else if (days <= 0) report(within(place, 'last day', 'end'), `There is no time from ${describeBounds(period)}.`);
    if (days > Math.min(LIMITS.days, LIMITS.steps * stepLengths(step)[0])) {
      const most = `${formatNumber(LIMITS.steps)} steps and ${formatNumber(LIMITS.days)} days`;
      report(within(place, 'last day', 'end'), `A run has at most ${most}.`);
    }
    storages.forEach(({ reservoir, storage }, row) => {
      const at = model.elements.findIndex((element) => element.name === reservoir);
      const element = model.elements[at];
      if (element?.kind !== 'reservoir' || !isSound(['elements', at])) return;
      checkStartingStorage(
        checker,
        element,
        storage,
        within(place, `starting storage of ${reservoir}`, 'storages', row, 'storage'),
      );
    });
  });
}

function checkPrices({ model, report }: Checker): void {
  if (model.price !== undefined) return;
  for (const index of unpricedObjectives(model)) {
    const place = { where: `Objective “${model.objectives[index].name}”, price`, path: ['objectives', index, 'price'] };
    report(place, 'Give it a price, or give the project one under “Whole system” on the Network screen.');
  }
}

function checkRule({ network, report }: Checker, rule: Rule, place: Place): void {
  const definition = ruleDefinition(rule);
  const lacks = (name: string): boolean => {
    const reservoir = network.find(name);
    if (definition.needs === 'plant') return network.plantsOn(name).length === 0;
    return (
      definition.needs === 'gates' &&
      reservoir?.kind === 'reservoir' &&
      !reservoir.outlets.some(({ type }) => type === 'gated')
    );
  };
  const lacking = ruleReservoirs(rule).find(lacks);
  const needed = definition.needs === 'plant' ? 'plant' : 'gated outlet';
  const message = lacking === undefined ? definition.check?.(rule, network) : `${lacking} has no ${needed}.`;
  if (message) report(place, message, !rule.enabled);
}

function checkParameters({ model, report, show }: Checker): void {
  model.parameters.forEach(({ name, label, value, min, max, quantity }, index) => {
    const place = { where: `Tunable number “${label || name}”`, path: ['parameters', index] };
    const range = `${show(min, quantity)} to ${show(max, quantity)}`;
    if (min > max) report(place, `Its range, ${range}, runs backwards.`);
    else if (value < min || value > max)
      report(place, `${show(value, quantity)} is outside its range, ${range}.`, true);
  });
}

function checkDerivedSeries({ model, report, seriesQuantity }: Checker): void {
  model.derivedSeries.forEach(({ name, terms }, index) => {
    const place = { where: `Derived series “${name}”`, path: ['derivedSeries', index, 'terms'] };
    const quantities = new Set(terms.flatMap(({ series }) => seriesQuantity(series) ?? []));
    if (quantities.size > 1) report(place, 'It adds up series that measure different things.');
  });
}

export function checkStructure(model: Model, series: readonly NamedQuantity[]): Checker {
  const checker = createChecker(model, series);
  const { problems, report, network } = checker;
  if (model.elements.length === 0) report({ where: 'Network', path: ['elements'] }, 'Add a reservoir to begin with.');
  checkNames(checker, series);
  for (const subject of listSubjects(model)) checkFields(checker, subject);

  // A subject's own checks take its fields to be right.
  const faulty = new Set(problems.map(({ path }) => JSON.stringify(path?.slice(0, 2))));
  const isSound = (path: Path): boolean => !faulty.has(JSON.stringify(path));
  const loop = findLoop(network);
  if (loop) {
    const index = model.elements.findIndex(({ name }) => name === loop[0]);
    const place = within(placeOfElement(model.elements[index], index), 'flows to', 'to');
    report(place, `Water flows in a circle: ${loop.join(' → ')}. Use a pump to send water back up.`);
  }
  model.elements.forEach((element, index) => {
    if (isSound(['elements', index])) checkElement(checker, element, placeOfElement(element, index));
  });
  model.rules.forEach((rule, index) => {
    if (isSound(['rules', index])) checkRule(checker, rule, placeOfRule(rule, index));
  });
  checkPeriods(checker, isSound);
  checkParameters(checker);
  checkZones(checker);
  checkWithinLakes(checker);
  checkDerivedSeries(checker);
  checkPrices(checker);
  checkGuesses(checker);
  return checker;
}
