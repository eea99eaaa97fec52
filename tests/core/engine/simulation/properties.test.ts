import fc from 'fast-check';
import { expect, test } from 'vitest';
import { interpret } from '../../../../src/core/numerics/kernel/interpreter.ts';
import { createKernel } from '../../../../src/core/numerics/kernel/kernel.ts';
import { ELEMENT_KINDS, ofKind } from '../../../../src/core/engine/schema/elements/index.ts';
import { lakeGeometry } from '../../../../src/core/engine/schema/geometry.ts';
import { VARIABLES } from '../../../../src/core/engine/schema/variables.ts';
import { wholePlant } from '../../../../src/core/engine/schema/units.ts';
import { RULE_KINDS } from '../../../../src/core/engine/rules/registry.ts';
import { prepare } from '../../../../src/core/engine/runs/prepare.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { allSignals } from '../../../../src/core/exchange/runs/step-table.ts';
import { DAY } from '../../../support/models.ts';
import { fullRandomSystem } from './random-fields.ts';
import { undrawnFields } from './undrawn-fields.ts';
import { serviceBySteps } from '../../../../src/core/engine/physics/service.ts';

const seeds = fc.noShrink(fc.integer({ min: 0, max: 1e9 }));
const ROUNDING = 1e-7;

/** After the first 120, only those that draw something new. */
function drawSystems() {
  const systems: (ReturnType<typeof fullRandomSystem> & { seed: number })[] = [];
  let undrawn = undrawnFields([]);
  for (const seed of fc.sample(seeds, { seed: 1, numRuns: 2000 })) {
    const system = { ...fullRandomSystem(seed), seed };
    if (systems.length >= 119) {
      const left = undrawnFields([...systems, system].map(({ model }) => model));
      if (String(left) === String(undrawn)) continue;
      undrawn = left;
    }
    systems.push(system);
    if (undrawn.length === 0) break;
  }
  return systems;
}
const systems = drawSystems();

test('the random networks draw every field and every choice of every kind of element and rule', () => {
  expect(undrawnFields(systems.map(({ model }) => model))).toEqual([]);
  const kinds = new Set<string>(
    systems.flatMap(({ model }) => [...model.elements, ...model.rules].map(({ kind }) => kind)),
  );
  expect(
    [...Object.keys(ELEMENT_KINDS), ...RULE_KINDS.map(({ kind }) => kind)].filter((kind) => !kinds.has(kind)),
  ).toEqual([]);
});

test.each(systems)('random network $seed closes its water balance, and keeps within what is possible', (system) => {
  const { model, stored } = system;
  const signals = allSignals(model);
  const { runs, balanceError, timeline } = simulate(model, stored, signals);
  const of = (element: string, variable: string) =>
    runs[0].found[signals.findIndex((each) => each.element === element && each.variable === variable)];
  const check = (what: string, holds: (step: number) => boolean) =>
    expect(
      timeline.days.findIndex((_, step) => !holds(step)),
      what,
    ).toBe(-1);

  expect(balanceError).toBeLessThan(1e-9);
  signals.forEach(({ element, variable }, index) =>
    check(`${element} ${variable}`, (step) => Number.isFinite(runs[0].found[index][step])),
  );
  for (const reservoir of ofKind(model.elements, 'reservoir')) {
    const own = (variable: string) => of(reservoir.name, variable);
    const { storageAt, deadLevel, bedLevel } = lakeGeometry(reservoir);
    const total = (step: number, ...variables: string[]) =>
      variables.reduce((sum, variable) => sum + own(variable)[step], 0);
    const isInService = serviceBySteps(timeline, reservoir);
    const atStart = isInService[0] ? reservoir.initialStorage : storageAt(bedLevel);
    check(
      'nothing is stored or generated out of service',
      (step) =>
        isInService[step] === 1 ||
        (own('power')[step] <= 0 && own('storage')[step] <= (own('storage')[step - 1] ?? atStart) + ROUNDING),
    );
    check('its own balance', (step) => {
      const net =
        total(step, 'inflow', 'rain', 'unmet') -
        total(step, 'turbine', 'outlet', 'spill', 'evaporation', 'seepage', 'pumped');
      return (
        Math.abs(own('storage')[step] - (own('storage')[step - 1] ?? atStart) - net * DAY * timeline.days[step]) <
        ROUNDING
      );
    });
    const outlets = signals.flatMap(({ element, part, variable }: any, index) =>
      element === reservoir.name && part && variable === 'outflow' ? [runs[0].found[index]] : [],
    );
    if (outlets.length > 0 && !reservoir.turbinesInOutlets) {
      const rest = (step: number) =>
        outlets.reduce((left, flows) => left - flows[step], total(step, 'outlet', 'spill'));
      const isFull = (step: number) => own('level')[step] > 140 - ROUNDING;
      const hasOtherWay = reservoir.bypass !== 0 || reservoir.outlets.every(({ type }) => type !== 'gated');
      check('its outlets add up', (step) => rest(step) > -1e-6 && (rest(step) < 1e-6 || hasOtherWay || isFull(step)));
    }
    check('not below empty', (step) => own('storage')[step] >= storageAt(bedLevel));
    check(
      'no release below the dead level',
      (step) =>
        !isInService[step] || own('outflow')[step] < ROUNDING || own('storage')[step] > storageAt(deadLevel) - ROUNDING,
    );
    for (const variable of ['turbine', 'outlet', 'spill', 'overtopping', 'seepage', 'unmet', 'power'] as const) {
      check(`${VARIABLES[variable].label} is not negative`, (step) => own(variable)[step] > -ROUNDING);
    }
  }
  for (const { name, capacity, fullFlow } of ofKind(model.elements, 'plant').map(wholePlant)) {
    const [power, flow, head] = ['power', 'turbine', 'head'].map((variable) => of(name, variable));
    check('within its ratings', (step) => power[step] <= capacity + ROUNDING && flow[step] <= fullFlow + ROUNDING);
    check('no more than the water holds', (step) => power[step] <= 0.00981 * 0.92 * flow[step] * head[step] + ROUNDING);
  }
});

test('on random networks the compiled kernel gives the interpreter’s numbers, to the bit', () => {
  const property = fc.property(seeds, fc.constantFrom(1 as const, 2 as const, 4 as const), (seed, lanes) => {
    const { model, stored } = fullRandomSystem(seed);
    const { scope } = prepare(model, stored).system;
    const outputs = allSignals(model).map((signal) => ({ keep: 'steps' as const, node: scope.signal(signal) }));
    const bits = (arrays: readonly Float64Array[]) =>
      arrays.map((values) => Buffer.from(values.slice().buffer).toString('hex'));
    const [compiled] = createKernel(scope.graph, outputs, lanes).evaluate([{ parameters: [], member: 0 }], bits);
    expect(compiled).toEqual(bits(interpret(scope.graph, outputs, [], 0)));
  });
  fc.assert(property, { seed: 2, numRuns: 40 });
});
