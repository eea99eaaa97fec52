/** From an edit to new numbers, and the cost of a large system beside that of Nechí. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { range } from '../src/core/base/arrays.ts';
import { decode, encode } from '../src/core/base/protocol/codec.ts';
import type { Series } from '../src/core/base/series/series.ts';
import { toDay } from '../src/core/base/time/dates.ts';
import { modelSchema, type Model } from '../src/core/engine/model/model.ts';
import { replaceReferences } from '../src/core/engine/model/references.ts';
import { createEvaluator } from '../src/core/engine/runs/evaluator.ts';
import { viewRun } from '../src/core/engine/runs/live-view.ts';
import { currentParameters } from '../src/core/engine/runs/prepare.ts';
import type { RunView } from '../src/core/engine/runs/view.ts';
import { ofKind } from '../src/core/engine/schema/elements/index.ts';
import { quantile } from '../src/core/numerics/statistics/summary.ts';
import { createBackend } from '../src/main/backend/backend.ts';
import { loadExample } from '../src/main/store/examples.ts';
import { thin } from '../src/renderer/ui/charts/time-lines.ts';
import { fromSeries, inflow, lake, modelOf, release, timed } from '../tests/support/models.ts';

async function medianMilliseconds(count: number, work: (index: number) => unknown) {
  const times: number[] = [];
  for (const index of range(count)) {
    const start = performance.now();
    await work(index);
    times.push(performance.now() - start);
  }
  return quantile(times, 0.5);
}

/** As the window does it: save the edit in the project file, run in the worker, and carry the view back. */
async function editLatency() {
  const folder = mkdtempSync(join(tmpdir(), 'headrace-bench-'));
  const backend = createBackend({ home: join(folder, 'home') });
  await backend.call('project.create', { example: 'nechi', path: join(folder, 'nechi.headrace') });
  const model: any = structuredClone((await backend.call('model.get')).model);
  const after = (change: (index: number) => unknown) =>
    medianMilliseconds(31, async (index) => {
      change(index);
      await backend.call('model.set', { model: structuredClone(model), label: 'Edit' });
      if ('problems' in (decode(encode(await backend.call('runs.view', {}))) as object))
        throw new Error('It did not run');
    });
  const cases = {
    'a tunable number (at most 50 ms)': () => (model.parameters[1].value += 0.005),
    'a fixed number of a rule (at most 50 ms)': () => (model.rules[2].otherEmpty -= 0.1),
    'a change of structure (at most 250 ms)': (index: number) =>
      (model.rules[index % 9].enabled = !model.rules[index % 9].enabled),
  };
  for (const [name, change] of Object.entries(cases))
    console.log(`Nechí, from edit to new numbers, ${name}: ${(await after(change)).toFixed(1)} ms`);
  await backend.close();
  rmSync(folder, { recursive: true });
}

/** Ten copies of Nechí in one chain, each with its own rules and series, over 100 years. */
function largeSystem(nechi: Model, stored: readonly Series[]) {
  const period = { name: 'century', start: '1901-01-01', end: '2000-12-31' };
  const [start, days] = [toDay(period.start), toDay(period.end) - toDay(period.start) + 1];
  const series: Series[] = [];
  const copies = range(10).map((copy) => {
    const model = structuredClone(nechi);
    const own = (name: string) => `${name} ${copy}`;
    replaceReferences(model, (kind, name) => (kind === 'element' || kind === 'series' ? own(name) : undefined));
    for (const thing of [...model.elements, ...model.derivedSeries]) thing.name = own(thing.name);
    for (const rule of model.rules) rule.id = own(rule.id);
    if (copy < 9) ofKind(model.elements, 'reservoir').at(-1)!.to = `Porce III ${copy + 1}`;
    for (const {
      members: [values],
      ...each
    } of stored) {
      const members = [Float64Array.from({ length: days }, (_, day) => values[(day + 365 * copy) % values.length])];
      series.push({ ...each, name: own(each.name), start, members });
    }
    return model;
  });
  const joined = (['elements', 'rules', 'derivedSeries'] as const).map((list) => [
    list,
    copies.flatMap((copy): unknown[] => copy[list]),
  ]);
  return {
    model: modelSchema.parse({ ...copies[9], ...Object.fromEntries(joined), periods: [period], scenarios: [] }),
    series,
    days,
  };
}

async function nanosecondsPerReservoirStep(model: Model, series: readonly Series[], steps: number, count: number) {
  const evaluator = createEvaluator(model, series, { noise: false });
  const policies = range(count).map(() => currentParameters(model));
  const milliseconds = await medianMilliseconds(9, () => evaluator.evaluate(policies));
  return (1e6 * milliseconds) / (count * steps * ofKind(model.elements, 'reservoir').length);
}

/** A chain of 20 plain lakes over 50 hourly years, as far as the bytes that the window is sent. */
async function hourlyPlot() {
  const flows = range(24 * 18_262).map((hour) => 20 + 10 * Math.sin(hour / 500) + 5 * Math.sin(hour / 3));
  const names = range(20).map((index) => `Lake ${index + 1}`);
  const model: any = modelOf({
    step: '1h',
    days: flows.length / 24,
    elements: [inflow(fromSeries('In'), names[0]), ...names.map((name, index) => lake({ name, to: names[index + 1] }))],
    rules: names.map((reservoir) => release('exactly', 19, { reservoir })),
  });
  const series = [timed('In', flows)];
  const send = (zoom?: [number, number]) => encode(viewRun(model, series, { element: names[3], zoom }));
  const megabytes = send().length / 1e6;
  const drag = await medianMilliseconds(7, () => ((model.rules[0].flow += 0.1), send()));
  const zoom = await medianMilliseconds(7, (index) => send([20_000 + index, 20_030 + index]));
  console.log(
    `The plot of 20 lakes over 50 hourly years: ${drag.toFixed(0)} ms after changing a number, ${zoom.toFixed(0)} ms for a zoom, ${megabytes.toFixed(1)} MB sent`,
  );
}

export async function benchWorkbench() {
  await editLatency();
  await hourlyPlot();
  const nechi = loadExample('nechi');
  const { model, series, days } = largeSystem(nechi.model, nechi.series);
  const small = await nanosecondsPerReservoirStep(nechi.model, nechi.series, 3652, 400);
  const large = await nanosecondsPerReservoirStep(model, series, days, 8);
  console.log(
    `For each reservoir and step: Nechí ${small.toFixed(1)} ns, 50 reservoirs over 100 years ${large.toFixed(1)} ns, ratio ${(large / small).toFixed(2)} (at most 1.5)`,
  );

  let view: RunView;
  const draw = () => (view = viewRun(model, series, { element: 'Porce III 9' }) as RunView);
  const first = await medianMilliseconds(1, draw);
  const again = await medianMilliseconds(7, () => ((model.parameters[1].value += 0.01), draw()));
  const zoom = await medianMilliseconds(21, (index) =>
    [...view.traces.values()].map(({ values }) =>
      thin(view.edges, values, [view.edges[100 * index], view.edges[days]], 1200, false),
    ),
  );
  console.log(
    `Their plot: ${first.toFixed(0)} ms at first, ${again.toFixed(0)} ms after changing a number, ${zoom.toFixed(1)} ms to thin it for a zoom`,
  );
}
