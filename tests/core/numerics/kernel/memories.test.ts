import { afterEach, expect, test, vi } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { Graph } from '../../../../src/core/numerics/kernel/graph.ts';
import { createKernel, type Kernel } from '../../../../src/core/numerics/kernel/kernel.ts';
import { limitKernelMemories } from '../../../../src/core/numerics/kernel/memories.ts';
import { threadBudget } from '../../../../src/main/jobs/pool.ts';

afterEach(() => {
  vi.unstubAllGlobals();
  limitKernelMemories(128);
});

/** Counts the memories that are made from now on, with none left over from before. */
function countMemories(limit: number) {
  limitKernelMemories(0);
  limitKernelMemories(limit);
  const made = { memories: 0, instances: 0 };
  const counting = (type: any, key: keyof typeof made) =>
    new Proxy(type, { construct: (target, args) => (made[key]++, new target(...args)) });
  const [Memory, Instance] = [counting(WebAssembly.Memory, 'memories'), counting(WebAssembly.Instance, 'instances')];
  vi.stubGlobal(
    'WebAssembly',
    Object.create(WebAssembly, { Memory: { value: Memory }, Instance: { value: Instance } }),
  );
  return made;
}

/** After step t, the start plus (t + 1) × (2 × rate + 1000 × member). */
function accumulating(rate: number, steps = 5 + (rate % 7)): Kernel {
  const graph = new Graph(steps);
  const filled = (value: number) => new Float64Array(steps).fill(value);
  const total = graph.state(graph.parameter(0));
  const next = graph.sum([total, graph.multiply(graph.input(filled(rate)), 2), graph.input(filled(0), filled(1000))]);
  graph.setNext(total, next);
  return createKernel(graph, [{ keep: 'steps', node: next }], 2);
}

const runs = [0, 1, 1].map((member) => ({ parameters: [0.5], member }));
const fifth = (kernel: Kernel) => kernel.evaluate(runs, ([steps]) => steps[4]);
const expected = (rate: number) => runs.map(({ member }) => 0.5 + 5 * (2 * rate + 1000 * member));

test('400 live kernels, run in turn again and again, make only the memories that are allowed', () => {
  const made = countMemories(2);
  const kernels = range(400).map((rate) => accumulating(rate));
  expect(kernels.map(fifth)).toEqual(range(400).map(expected));
  expect(made.memories).toBe(1);
  for (let round = 0; round < 2; round++) expect(kernels.map(fifth)).toEqual(range(400).map(expected));
  expect(made.memories).toBe(2);
});

test('kernels that return are not loaded again, whatever runs once between them', () => {
  const made = countMemories(4);
  const regulars = [1, 2, 3].map((rate) => accumulating(rate));
  for (let round = 0; round < 2; round++) regulars.forEach(fifth);
  made.instances = 0;
  for (const rate of range(20)) [accumulating(rate), ...regulars].forEach(fifth);
  expect(made).toEqual({ memories: 4, instances: 20 });
});

test('a kernel that runs within the run of another leaves it untouched, even beyond the limit', () => {
  countMemories(1);
  const [outer, inner] = [accumulating(1), accumulating(2)];
  const found = outer.evaluate(runs, ([steps]) => [fifth(inner), steps[4]]);
  expect(found).toEqual(expected(1).map((value) => [expected(2), value]));
});

test('the steps of a single run outlast the next kernel, and a large kernel gets a larger memory', () => {
  countMemories(1);
  const [kept] = accumulating(1).evaluate([runs[0]], ([steps]) => steps);
  expect(fifth(accumulating(2))).toEqual(expected(2));
  expect(fifth(accumulating(3, 300_000))).toEqual(expected(3));
  expect(kept[4]).toBe(expected(1)[0]);
});

test('in Electron, all the threads of any computer stay within the memories that Chromium allows', () => {
  for (const cores of range(256).map((index) => index + 1)) {
    const { threads, kernelMemories } = threadBudget(true, cores);
    expect(threads).toBeGreaterThanOrEqual(Math.min(2 * cores, 32));
    expect(kernelMemories).toBeGreaterThanOrEqual(2);
    expect((threads + 2) * (kernelMemories! + 1)).toBeLessThan(124);
  }
});
