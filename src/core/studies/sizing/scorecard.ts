/** Each alternative is a scenario. Its column of the scorecard is one run of that scenario, under one policy. */
import { mean, sum } from '../../base/arrays.ts';
import { describeProblem, InputError } from '../../base/errors.ts';
import { findByName, type AnySeries } from '../../base/series.ts';
import { writeStep } from '../../base/time.ts';
import { formatNumber, listInWords, type Quantity } from '../../base/units.ts';
import {
  choose,
  currentValue,
  describeBounds,
  lakeGeometry,
  ofKind,
  type Model,
  type Operation,
  type Value,
} from '../../engine/model.ts';
import { describeObjectives, simulate, type ObjectiveInfo } from '../../engine/runs.ts';
import { parametersUsedBy, resolveSetting } from '../../engine/search.ts';
import { routeDesignFlood, type FloodFigure } from './design-flood.ts';
import { isAboveValley } from './site.ts';

/** A dimension of the works, or a tunable number of the policy. */
export interface Figure {
  readonly id: string;
  readonly label: string;
  readonly quantity: Quantity;
  readonly value: number;
}

export interface Entrant {
  readonly name: string;
  /** In place of the scenario's own. */
  readonly operation?: Operation;
  /** Which policy this is, in a few words. */
  readonly policy: string;
  /** A saved flood to route through it. */
  readonly flood?: string;
}

export interface Column extends Omit<Entrant, 'operation'> {
  readonly period?: string;
  /** As in "1h". */
  readonly step?: string;
  /** The set of inflows, where the scenario has one. */
  readonly inflows?: string;
  /** By the objective's id. One that does not apply is absent, and one that the run leaves open is NaN. */
  readonly objectives: ReadonlyMap<string, number>;
  readonly dimensions: Figure[];
  readonly parameters: Figure[];
  readonly designFlood?: FloodFigure[];
  readonly balanceError: number;
  readonly warnings: string[];
  /** Why it could not run. */
  readonly problem?: string;
}

export interface Row extends ObjectiveInfo {
  readonly stakeholder: string;
  /** Whether it counts the days until something happens, which a run can end before. */
  readonly isWait: boolean;
  /** The columns that do best, unless all do. */
  readonly best: number[];
}

export interface Scorecard {
  readonly columns: Column[];
  /** Those of one stakeholder stand together. */
  readonly rows: Row[];
  /** Where the columns do not compare, and then each column's own. */
  readonly warnings: string[];
}

/** Those that some scenario changes, or else all. */
function damsWhenFull(model: Model, varied: ReadonlySet<string>): { reservoir: string; level: number }[] {
  return ofKind(model.elements, 'reservoir')
    .filter(({ name }) => varied.size === 0 || varied.has(name))
    .map((each) => ({
      reservoir: each.name,
      level: currentValue(each.fullLevel ?? lakeGeometry(each).topLevel, model.parameters),
    }));
}

/** Of the reservoirs that some scenario changes. */
function reservoirDimensions(model: Model, varied: ReadonlySet<string>): Figure[] {
  const resolveNumber = (value: Value): number => currentValue(value, model.parameters);
  return ofKind(model.elements, 'reservoir')
    .filter(({ name }) => varied.has(name))
    .flatMap((reservoir) => {
      const { storageAt, topLevel, deadLevel } = lakeGeometry(reservoir);
      const full = resolveNumber(reservoir.fullLevel ?? topLevel);
      const gates = reservoir.outlets.filter(({ type }) => type === 'gated');
      const figures: [string, Quantity, number | undefined][] = [
        ['Full level', 'level', full],
        ['Crest level', 'level', reservoir.crestLevel],
        ['Useful storage', 'volume', storageAt(full) - storageAt(deadLevel)],
        ['Gated outlets', 'number', sum(gates.map(({ count }) => Math.round(resolveNumber(count))))],
      ];
      return figures.flatMap(([what, quantity, value]) => {
        const label = varied.size > 1 ? `${what} of ${reservoir.name}` : what;
        return value === undefined ? [] : { id: label, label, quantity, value };
      });
    });
}

/** An ensemble scores the mean of its members. */
export function scoreAlternative(project: Model, stored: readonly AnySeries[], entrant: Entrant): Column {
  const { name, policy, operation, flood } = entrant;
  const inflows = findByName(project.scenarios, name)?.inflows;
  const changed = new Set(project.scenarios.flatMap(({ changes }) => changes.map(({ element }) => element)));
  const varied = new Set(
    ofKind(project.elements, 'reservoir').flatMap((each) => (changed.has(each.name) ? each.name : [])),
  );
  try {
    const resolved = resolveSetting(project, stored, { scenario: name }, operation);
    const { model, series, period } = resolved;
    const { runs, balanceError, warnings } = simulate(model, series, [], { period: period.name });
    const used = parametersUsedBy(model);
    const routed = flood === undefined ? undefined : routeDesignFlood(resolved, flood, damsWhenFull(model, varied));
    return {
      ...(routed && { flood, designFlood: routed.figures }),
      name,
      policy,
      period: period.name,
      step: writeStep(model.step),
      inflows,
      objectives: new Map(
        model.objectives.map(({ id }, index) => [id, mean(runs.map((run) => run.objectives[index]))]),
      ),
      dimensions: reservoirDimensions(model, varied),
      parameters: model.parameters
        .filter((parameter) => used.has(parameter.name))
        .map(({ name: id, label, quantity, value }) => ({ id, label: label || id, quantity, value })),
      balanceError,
      warnings: [
        ...ofKind(model.elements, 'reservoir')
          .filter(isAboveValley)
          .map((reservoir) => `The dam of ${reservoir.name} is higher than its valley.`),
        ...[...resolved.warnings, ...warnings].map(describeProblem),
        ...(routed?.warnings ?? []),
      ],
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const nothing = { objectives: new Map(), dimensions: [], parameters: [], balanceError: NaN, warnings: [] };
    return { name, policy, inflows, ...nothing, problem: error.message };
  }
}

/** Values that look the same are equally good. */
function bestColumns({ id, direction }: ObjectiveInfo, columns: readonly Column[]): number[] {
  const known = columns.flatMap(({ objectives }, column) => {
    const value = objectives.get(id);
    return value === undefined ? [] : { column, value };
  });
  const finite = known.map(({ value }) => value).filter(Number.isFinite);
  const top = formatNumber(direction === 'maximise' ? Math.max(...finite) : Math.min(...finite));
  const best = known.filter(({ value }) => formatNumber(value) === top).map(({ column }) => column);
  return best.length === known.length ? [] : best;
}

function warnOfUnlikeColumns({ periods }: Model, columns: readonly Column[]): string[] {
  const ran = columns.filter(({ problem }) => problem === undefined);
  const dates = ({ period = '' }: Column): string => {
    return describeBounds(choose(periods, period, 'period'));
  };
  const inflows = (column: Column): string => (column.inflows ? `“${column.inflows}”` : 'the project’s own');
  return Object.entries({ years: dates, steps: ({ step = '' }: Column) => step, inflows }).flatMap(
    ([what, describe]) => {
      const kinds = [...new Set(ran.map(describe))];
      return kinds.length > 1
        ? `The alternatives run on different ${what}: ${listInWords(kinds)}. The best of a row may owe its lead to that.`
        : [];
    },
  );
}

/** Each once, after the names of the columns that gave it, unless all did. */
function warningsOfColumns(columns: readonly Column[]): string[] {
  return [...new Set(columns.flatMap(({ warnings }) => warnings))].map((warning) => {
    const names = columns.filter(({ warnings }) => warnings.includes(warning)).map(({ name }) => name);
    return names.length > 1 && names.length === columns.length ? warning : `${names.join('; ')}: ${warning}`;
  });
}

export function buildScorecard(project: Model, series: readonly AnySeries[], columns: Column[]): Scorecard {
  const rows = describeObjectives(project, series).map((objective, index): Row => {
    const { stakeholder, kind } = project.objectives[index];
    const isWait = kind === 'filling-time' || kind === 'payback-time';
    return {
      ...objective,
      stakeholder: stakeholder?.trim() || 'General',
      isWait,
      best: bestColumns(objective, columns),
    };
  });
  return {
    columns,
    rows: [...Map.groupBy(rows, ({ stakeholder }) => stakeholder).values()].flat(),
    warnings: [...warnOfUnlikeColumns(project, columns), ...warningsOfColumns(columns)],
  };
}
