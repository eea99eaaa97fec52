import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import type { Lanes } from '../../../../src/core/numerics/kernel/compiler.ts';
import { exponential, logarithm, power } from '../../../../src/core/numerics/kernel/functions.ts';
import { Graph, type Node } from '../../../../src/core/numerics/kernel/graph.ts';
import { interpret } from '../../../../src/core/numerics/kernel/interpreter.ts';
import { createKernel } from '../../../../src/core/numerics/kernel/kernel.ts';
import { OPERATIONS } from '../../../../src/core/numerics/kernel/operations.ts';
import type { Output } from '../../../../src/core/numerics/kernel/outputs.ts';
import { placeNodes } from '../../../../src/core/numerics/kernel/regions.ts';
import { schedule } from '../../../../src/core/numerics/kernel/schedule.ts';
import { interpolate, lookUp, lookUpComputed } from '../../../../src/core/numerics/kernel/tables.ts';

const number = fc.integer({ min: -5000, max: 5000 }).map((value) => value / 100);

function compiled(graph: Graph, outputs: Output[], runs: { parameters: number[]; member: number }[], lanes: Lanes) {
  return createKernel(graph, outputs, lanes).evaluate(runs, (values) => values.map((each) => each.slice()));
}

function mapThroughKernel(values: number[], build: (graph: Graph, x: Node) => Node) {
  const graph = new Graph(1);
  const runs = values.map((value) => ({ parameters: [value], member: 0 }));
  return compiled(graph, [{ keep: 'steps', node: build(graph, graph.parameter(0)) }], runs, 4).map(([[y]]) => y);
}

describe('the compiler', () => {
  const builders: ((graph: Graph, a: Node, b: Node, c: Node) => Node)[] = [
    (graph, a, b) => graph.add(a, b),
    (graph, a, b) => graph.subtract(a, b),
    (graph, a, b) => graph.multiply(a, b),
    (graph, a, b) => graph.divide(a, b),
    (graph, a, b, c) => graph.clamp(a, b, c),
    (graph, a) => graph.unary('sqrt', a),
    (graph, a) => graph.unary('floor', graph.unary('abs', a)),
    (graph, a, b, c) => graph.select(graph.or(graph.less(a, b), graph.not(graph.lessOrEqual(b, c))), a, c),
    (graph, a, b, c) => graph.select(graph.and(graph.less(a, b), graph.less(c, 3)), b, 0),
    (graph, a) => exponential(graph, a),
    (graph, a) => logarithm(graph, a),
    (graph, a) => lookUp(graph, { x: [0, 1, 2, 3], y: [4, 2, 7, 1] }, a),
    (graph, a) => lookUp(graph, { x: range(30).map((row) => row * row - 40), y: range(30).map(Math.sin) }, a, 'extend'),
    (graph, a, b, c) => graph.when(graph.less(a, b), () => ({ y: exponential(graph, c) }), { y: b }).y,
    (graph, a, b, c) =>
      graph.repeat({
        enters: graph.less(c, 20),
        mostRounds: 7,
        initial: { x: a, y: b, unread: c },
        round: ({ x, y }) => ({
          next: { x: y, y: graph.add(builders[12](graph, x, x, x), builders[12](graph, c, c, c)), unread: x },
          repeats: graph.less(x, y),
        }),
      }).x,
    (graph, a, b, c) =>
      graph.repeat({
        mostRounds: 4,
        initial: { x: a },
        round: ({ x }) => ({
          next: { x: graph.add(builders[14](graph, x, b, c), builders[13](graph, c, x, builders[14](graph, b, c, a))) },
          repeats: graph.less(x, c),
        }),
      }).x,
  ];

  test.each([1, 2, 4, 8] as const)('agrees with the interpreter on random graphs, in %i lanes', (lanes) => {
    const column = fc.array(number, { minLength: 9, maxLength: 9 }).map((values) => Float64Array.from(values));
    const instructions = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(), fc.nat()), { minLength: 5, maxLength: 40 });
    const runs = fc.array(fc.record({ parameters: fc.tuple(number, number), member: fc.nat(1) }), {
      minLength: 1,
      maxLength: 11,
    });
    fc.assert(
      fc.property(fc.tuple(column, column, column), instructions, runs, (columns, instructions, runs) => {
        const graph = new Graph(9);
        const states = [graph.state(graph.multiply(graph.parameter(0), 2)), graph.state(1)];
        const nodes = [
          ...states,
          graph.parameter(0),
          graph.parameter(1),
          graph.input(columns[0]),
          graph.input(columns[1], columns[2]),
          graph.node(1.5),
        ];
        for (const [kind, ...operands] of instructions) {
          const [a, b, c] = operands.map((index) => nodes[index % nodes.length]);
          nodes.push(builders[kind % builders.length](graph, a, b, c));
        }
        graph.setNext(states[0], nodes.at(-1)!);
        graph.setNext(states[1], states[0]);
        const outputs: Output[] = [
          ...nodes.slice(-5).map((node) => ({ keep: 'steps' as const, node })),
          { keep: 'final', node: states[1] },
        ];
        expect(compiled(graph, outputs, runs, lanes)).toEqual(
          runs.map((run) => interpret(graph, outputs, run.parameters, run.member)),
        );
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  test('each lane leaves a loop on its own, at the latest after the most rounds', () => {
    const halvings = (graph: Graph, start: Node) =>
      graph.repeat({
        enters: graph.less(1, start),
        mostRounds: 10,
        initial: { x: start, count: 0 },
        round: ({ x, count }) => ({
          next: { x: graph.divide(x, 2), count: graph.add(count, 1) },
          repeats: graph.less(2, x),
        }),
      }).count;
    expect(mapThroughKernel([1, 8, 1e9, NaN, 3, 0.5], halvings)).toEqual([0, 3, 10, 0, 2, 0]);
    const graph = new Graph(1);
    expect(graph.constantOf(halvings(graph, graph.node(8)))).toBe(3);
  });

  test('what only a skipped block needs lies within it', () => {
    const graph = new Graph(1);
    const state = graph.state(1);
    const [dear, shared] = [graph.unary('sqrt', state), graph.add(state, 1)];
    const { y } = graph.when(graph.less(5, state), () => ({ y: graph.add(dear, shared) }), { y: shared });
    const { live, stages } = schedule(graph, [{ keep: 'steps', node: y }]);
    const { order, blocks } = placeNodes(
      graph.definitions,
      live.filter((id) => stages[id] === 'loop'),
      new Set([y.id]),
    );
    expect(order).toContain(shared.id);
    expect(order).not.toContain(dear.id);
    expect([...blocks.values()][0].entry.order).toContain(dear.id);
  });

  test('drops only those limits that cannot bind, whatever comes in', () => {
    const awkward = fc.oneof(number, fc.constantFrom(0, 1, Infinity, -Infinity, NaN));
    const names = fc.constantFrom('add', 'subtract', 'divide', 'multiply', 'min', 'max', 'min', 'max');
    const instructions = fc.array(fc.tuple(names, fc.nat(), fc.nat()), { minLength: 20, maxLength: 60 });
    fc.assert(
      fc.property(fc.tuple(awkward, awkward), instructions, (parameters, instructions) => {
        const graph = new Graph(1);
        const nodes = [graph.parameter(0), graph.parameter(1), ...[0, -2, 3].map((value) => graph.node(value))];
        const plain = [...parameters, 0, -2, 3];
        for (const [name, ...places] of instructions) {
          const [a, b] = places.map((place) => place % nodes.length);
          const node = graph[name](nodes[a], nodes[b]);
          // By design an infinite constant is no limit at all, and x − x and 0 × x are 0, even where x is NaN.
          if (!Number.isFinite(graph.constantOf(node) ?? 0)) continue;
          nodes.push(node);
          plain.push(graph.constantOf(node) ?? OPERATIONS[name](plain[a], plain[b], 0));
        }
        const outputs = nodes.map((node) => ({ keep: 'steps' as const, node }));
        interpret(graph, outputs, parameters).forEach(([value], index) => {
          const [lowest, highest] = graph.boundsOf(nodes[index]);
          expect(value < lowest || value > highest).toBe(false);
          expect(value + 0).toBe(plain[index] + 0);
        });
      }),
      { seed: 4, numRuns: 400 },
    );
  });

  test('compiles a graph with more nodes than a function may have locals', () => {
    const graph = new Graph(3);
    const state = graph.state(graph.parameter(0));
    let node = state;
    for (let link = 0; link < 5200; link++)
      node = lookUp(graph, { x: [0, 1, 2], y: [0.3, 1.1, 1.9] }, graph.add(node, 1e-3));
    graph.setNext(state, node);
    const outputs: Output[] = [{ keep: 'steps', node }];
    expect(graph.definitions.length).toBeGreaterThan(50_000);
    expect(compiled(graph, outputs, [{ parameters: [0.5], member: 0 }], 8)).toEqual([interpret(graph, outputs, [0.5])]);
  });

  test('sorts groups of any size in every lane, and leaves out other steps', () => {
    fc.assert(
      fc.property(fc.array(number, { minLength: 1, maxLength: 700, size: 'max' }), (values) => {
        const graph = new Graph(values.length);
        const node = graph.multiply(graph.input(Float64Array.from(values)), graph.parameter(0));
        const groups = [0, 1].map((rest) => range(values.length).filter((step) => step % 3 === rest));
        const outputs: Output[] = [{ keep: 'sorted', node: graph.add(node, 0.001), groups }];
        const runs = [1, -1, 2, -3].map((factor) => ({ parameters: [factor], member: 0 }));
        expect(compiled(graph, outputs, runs, 4)).toEqual(runs.map((run) => interpret(graph, outputs, run.parameters)));
      }),
      { seed: 2, numRuns: 60 },
    );
  });

  test('drops what no output needs, and lifts what does not depend on the state', () => {
    const graph = new Graph(2);
    const state = graph.state(0);
    const byPolicy = graph.unary('sqrt', graph.parameter(0));
    const byDate = graph.multiply(graph.input(Float64Array.of(1, 2)), 3);
    const unused = graph.divide(state, 7);
    graph.setNext(state, graph.add(graph.add(state, byPolicy), byDate));
    const { stages, live, handedOver } = schedule(graph, [{ keep: 'final', node: state }]);
    expect([stages[byPolicy.id], stages[byDate.id]]).toEqual(['policy', 'time']);
    expect(handedOver).toEqual([byDate.id]);
    expect(live).not.toContain(unused.id);
  });
});

describe('functions', () => {
  const expectClose = (actual: number[], expected: number[]) =>
    actual.forEach((value, index) => expect(Math.abs(value / expected[index] - 1)).toBeLessThan(1e-13));

  test('exponential, logarithm and power match the library', () => {
    const xs = [1e-9, 0.3, 0.71, 1.41, 1.42, 2, 55.5, 600];
    expectClose(mapThroughKernel([...xs, -3, -600], exponential), [...xs, -3, -600].map(Math.exp));
    expectClose(mapThroughKernel(xs, logarithm), xs.map(Math.log));
    for (const exponent of [0.438, 1.5, -2]) {
      expectClose(
        mapThroughKernel(xs, (graph, x) => power(graph, x, exponent)),
        xs.map((x) => x ** exponent),
      );
    }
  });

  test('the logarithm of a number that is not positive is NaN', () => {
    expect(mapThroughKernel([0, -1, NaN], logarithm)).toEqual([NaN, NaN, NaN]);
  });
});

describe('tables', () => {
  const curves = fc
    .array(fc.tuple(fc.constantFrom(1, 1, 0.25, 7), number), { minLength: 1, maxLength: 40, size: 'max' })
    .map((rows) => {
      let x = -20;
      return { x: rows.map(([width]) => (x += width)), y: rows.map(([, y]) => y) };
    });

  test('every kind of look-up interpolates linearly', () => {
    fc.assert(
      fc.property(
        curves,
        fc.array(number),
        fc.constantFrom('hold' as const, 'extend' as const),
        (curve, between, beyond) => {
          const points = [...curve.x, ...between];
          const check = (actual: number[], mode = beyond) =>
            actual.forEach((y, index) => expect(y).toBeCloseTo(interpolate(curve, points[index], mode), 8));
          check(mapThroughKernel(points, (graph, x) => lookUp(graph, curve, x, beyond)));
          check(
            mapThroughKernel(points, (graph, x) =>
              lookUpComputed(
                graph,
                curve.x,
                curve.y.map((y) => graph.state(y)),
                x,
              ),
            ),
            'hold',
          );
        },
      ),
      { seed: 3, numRuns: 100 },
    );
  });

  test('NaN comes out as NaN, and never reads outside the table', () => {
    for (const x of [[0, 1, 2], [0, 1, 5], range(20).map((row) => row * row)]) {
      expect(mapThroughKernel([NaN, 1e300, -Infinity], (graph, at) => lookUp(graph, { x, y: x }, at))).toEqual([
        NaN,
        x.at(-1),
        0,
      ]);
    }
  });
});
