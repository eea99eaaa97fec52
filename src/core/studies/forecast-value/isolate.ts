/** Isolates one reservoir from its system, with a note for each simplification. */
import { sum } from '../../base/arrays.ts';
import { describeProblem, InputError, required } from '../../base/errors.ts';
import type { AnySeries } from '../../base/series.ts';
import { civilDate, dayOf, lengthInYears, meanOverRun, stepContaining, type Timeline } from '../../base/time.ts';
import { quoted } from '../../base/units.ts';
import {
  dailySeries,
  describeBounds,
  elementSchema,
  lakeGeometry,
  ofKind,
  projectPrice,
  resolveScenario,
  variableOf,
  type Element,
  type Model,
} from '../../engine/model.ts';
import {
  currentParameters,
  noticesProbe,
  prepare,
  runCaveats,
  runProbe,
  SYNTHETIC_OPENING,
} from '../../engine/runs.ts';
import { energyPerVolume, namedProbes, plantAtRest, traceProbe } from '../../engine/simulation.ts';
import { dailyModel, inWholeDays, warnOfDailyStep, warnOfServiceDates } from '../daily.ts';
import { classifyRules, keepRules, notesOnRules, OBSTACLES, obstacleTo, type KeptRule } from './limits.ts';
import { openDecision, operate, ownName, ownRule, seriesByStep, type Site } from './site.ts';
import { chooseReservoir, seriesInUse } from './subject.ts';
import { chargedEnergy, trajectoryProbe } from './trajectory.ts';

export interface SiteChoices {
  readonly reservoir?: string;
  readonly period?: string;
  readonly heldOutYears?: number;
  readonly baseline?: 'radial-basis' | 'rules';
  /** The ids of the rules that every policy keeps. By default, the obligations. */
  readonly limits?: readonly string[];
}

export interface Isolated {
  readonly site: Site;
  readonly rules: readonly KeptRule[];
  /** The mean of the project's price. */
  readonly price?: number;
  /** GWh a year under today's rules, charged like any policy. */
  readonly today: number;
  readonly notes: readonly string[];
  /** Those of the notes that bear on the inflow. */
  readonly inflowNotes: readonly string[];
}

/** Sends what flowed into the reservoir elsewhere, and feeds it from a series instead. */
function fedBySeries(elements: readonly Element[], reservoir: string, series: string): Element[] {
  const sink = ownName('upstream');
  const cut = elements.map((element) => ({
    ...element,
    ...(element.to === reservoir && { to: sink }),
    ...(element.kind === 'diversion' &&
      element.returnTo === reservoir &&
      element.reservoir !== reservoir && { returnTo: sink }),
    ...(element.kind === 'reservoir' && {
      outlets: element.outlets.map((outlet) => (outlet.to === reservoir ? { ...outlet, to: sink } : outlet)),
    }),
  }));
  const added = [
    { kind: 'junction', name: sink },
    { kind: 'inflow', name: series, to: reservoir, flow: { kind: 'series', name: series } },
  ];
  return [...cut, ...added.map((element) => elementSchema.parse(element))];
}

function countTrainingSteps(timeline: Timeline, asked: number | undefined): number {
  const years = Math.floor(lengthInYears(timeline) + 0.02);
  const heldOut = asked ?? Math.round(years / 4);
  if (heldOut === 0) return timeline.count;
  if (heldOut >= years)
    throw new InputError(`The period has ${years} whole years, so holding out ${heldOut} leaves none to train on.`);
  const { year, month, day } = civilDate(timeline.first);
  return stepContaining(timeline, dayOf(year + years - heldOut, month, day)) ?? timeline.count;
}

export function isolate(
  project: Model,
  stored: readonly AnySeries[],
  choices: SiteChoices,
  inflows?: string,
): Isolated {
  const resolved = resolveScenario(project, stored, { period: choices.period, inflows });
  const [model, period] = [dailyModel(resolved.model), inWholeDays(resolved.period)];
  if (period.end < period.start)
    throw new InputError(`The study runs by days, and “${period.name}” holds no whole day.`);
  const every = dailySeries(resolved);
  const reservoir = chooseReservoir(model, choices.reservoir);
  const { name } = reservoir;
  const whole = prepare(model, every, { period, noise: false });
  const { scope } = whole.system;
  const { timeline, network } = scope;
  const [member] = whole.members;
  const price = projectPrice(model);
  const [today] = runProbe(
    whole,
    namedProbes({
      inflow: traceProbe(scope.signal(variableOf(name, 'inflow'))),
      price: traceProbe(scope.amount(price ?? 0, 'price')),
      trajectory: trajectoryProbe(required(whole.system.decisions.get(name), 'reservoir')),
      notices: noticesProbe(whole),
    }),
    [member],
  );
  if (!today.inflow.every(Number.isFinite)) throw new InputError(`The inflow of “${name}” has no value on some steps.`);
  if (!today.inflow.some((flow) => flow > 0)) throw new InputError(`No water flows into “${name}” in this period.`);

  const upstream = ofKind(model.elements, 'reservoir').filter((each) => network.below(each.name).has(name));
  const fed = seriesByStep(ownName('inflow'), 'flow', today.inflow, timeline);
  const series = [
    ...every.map(({ forecasts, memberNames, ...each }) => ({
      ...each,
      members: [each.members[member % each.members.length]],
    })),
    fed,
  ];
  const bare: Model = {
    ...model,
    periods: [period],
    elements: upstream.length > 0 ? fedBySeries(model.elements, name, fed.name) : model.elements,
    zones: model.zones.filter((zone) => zone.reservoir === name),
    rules: [],
    objectives: [],
    observations: [],
    inflowSets: [],
  };
  const open = operate({ model: bare, series, reservoir: name }, openDecision(name));
  const { power, storage } = open.decision.release.variables;
  const obstacle = obstacleTo(open, [power, storage]);
  if (obstacle)
    throw new InputError(
      `“${name}” cannot be studied alone, because of a loss, a bypass or an inflow: ${OBSTACLES[obstacle]}.`,
    );

  const rules = keepRules(classifyRules(bare, series, name, model.rules), choices.limits, choices.baseline === 'rules');
  const given = reservoir.fullLevel ?? lakeGeometry(reservoir).topLevel;
  const fullLevel =
    typeof given === 'number'
      ? given
      : currentParameters(model)[model.parameters.findIndex((each) => each.name === given.name)];
  // Without it, a policy would spill beside idle turbines, and a forecast would be credited for what an operator sees.
  const overflow = ownRule(name, 'Release what stands above full', {
    kind: 'level-limit',
    side: 'below',
    level: fullLevel,
  });
  const plants = network.plantsOn(name);
  const waterValue = Math.max(...plants.map((plant) => energyPerVolume(plantAtRest(plant, network), fullLevel))) / 1000;
  const synthetic = seriesInUse(model, every).filter((each) => each.synthetic);
  const below = ofKind(model.elements, 'plant').filter(
    (plant) => plant.reservoir !== name && network.below(name).has(plant.name),
  );
  const inflowNotes = [
    ...(synthetic.length > 0
      ? [`These figures rest on synthetic data: ${quoted(synthetic)}. Import the real record before relying on them.`]
      : []),
    ...(whole.members.length > 1
      ? [`The inflows are an ensemble. The study uses member ${whole.setting.reader.memberName(member)}.`]
      : []),
    ...(upstream.length > 0 ? [`The inflow is what arrives under today’s rules for ${quoted(upstream)}.`] : []),
  ];
  return {
    site: {
      reservoir: name,
      model: { ...bare, rules: [...rules.filter(({ kept }) => kept).map(({ rule }) => rule), overflow] },
      series,
      ownRules: rules.filter(({ kept }) => !kept).map(({ rule }) => rule),
      inflow: today.inflow,
      trainingSteps: countTrainingSteps(timeline, choices.heldOutYears),
      fullFlow: sum(plants.map(({ fullFlow }) => fullFlow)),
      waterValue,
    },
    rules,
    today: chargedEnergy(today.trajectory, timeline, waterValue),
    price: price === undefined ? undefined : meanOverRun(timeline, today.price),
    inflowNotes,
    notes: [
      ...warnOfDailyStep(
        { ...resolved.model, dispatch: undefined, price: undefined },
        seriesInUse({ ...model, dispatch: undefined, price: undefined }, resolved.series),
      ),
      ...(describeBounds(period) === describeBounds(resolved.period)
        ? []
        : [`The study runs on the whole days of the period, ${describeBounds(period)}.`]),
      ...inflowNotes,
      ...warnOfServiceDates(model),
      ...(below.length > 0 ? [`Energy made downstream, at ${quoted(below)}, is not counted.`] : []),
      ...[...resolved.warnings, ...whole.warnings, ...runCaveats(whole)]
        .filter(({ message }) => !message.startsWith(SYNTHETIC_OPENING))
        .map(describeProblem),
      ...today.notices.map((notice) => `Under today’s rules: ${describeProblem(notice)}`),
      ...notesOnRules(rules),
    ],
  };
}
