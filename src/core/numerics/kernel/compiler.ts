import { range } from '../../base/arrays.ts';
import { InputError, required } from '../../base/errors.ts';
import { Emitter } from './emitter.ts';
import type { Graph } from './graph.ts';
import { Layout } from './layout.ts';
import type { Output } from './outputs.ts';
import { placeNodes, type Sequence } from './regions.ts';
import { schedule, type Schedule } from './schedule.ts';
import { emitSort } from './sorting.ts';
import { encodeModule, type FunctionWriter } from './wasm.ts';

/** How many runs go at once. Two make a vector, and interleaving vectors hides the latency of a step. */
export type Lanes = 1 | 2 | 4 | 8;

/** A compiled graph, and the places in memory through which it is driven. */
export interface Program {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly layout: Layout;
  /** As many as were wanted, or fewer for a large graph. */
  readonly lanes: Lanes;
  /** Doubles in a value that holds every lane side by side. */
  readonly width: number;
  /** Parameters and lifted nodes: all lanes side by side. */
  readonly policyAddresses: ReadonlyMap<number, number>;
  /** What the loop reads at each step: a row of `rowBytes`, with each node at its offset. */
  readonly rows: { readonly address: number; readonly rowBytes: number; readonly offsets: ReadonlyMap<number, number> };
  /** `steps`: one lane after another. `final` and `sorted`: lanes side by side. */
  readonly outputAddresses: readonly number[];
}

interface Plan extends Omit<Program, 'bytes'>, Schedule {
  readonly graph: Graph;
  readonly step: Sequence;
  readonly outputs: readonly Output[];
}

/** A larger graph has enough work of its own to hide latency, and each further vector only slows compiling. */
const MOST_NODES = { 8: 2500, 4: 10_000 };
/** What a WebAssembly engine must accept in one function. */
const MOST_CODE_BYTES = 7_500_000;
const MOST_LOCALS = 50_000;

/** What a node within a block counts for. It costs as much to compile, but is mostly skipped. */
const WEIGHT_IN_BLOCK = 0.15;

function lanesFor(wanted: Lanes, nodes: number): Lanes {
  if (wanted > 2 && nodes > MOST_NODES[4]) return 2;
  return wanted > 4 && nodes > MOST_NODES[8] ? 4 : wanted;
}

function plan(graph: Graph, outputs: readonly Output[], wanted: Lanes): Plan {
  const scheduled = schedule(graph, outputs);
  const { stages, live, handedOver } = scheduled;
  const changing = live.filter((id) => stages[id] === 'loop');
  const nextStates = changing
    .map((id) => graph.definitions[id])
    .flatMap((each) => (each.type === 'state' ? each.next : []));
  const step = placeNodes(graph.definitions, changing, new Set([...outputs.map(({ node }) => node.id), ...nextStates]));
  const lanes = lanesFor(wanted, step.order.length + WEIGHT_IN_BLOCK * (changing.length - step.order.length));
  const layout = new Layout();
  const width = Math.max(2, lanes);
  const lifted = live.filter((id) => stages[id] === 'policy');
  const policyAddresses = new Map(lifted.map((id) => [id, layout.reserve(8 * width)]));

  const offsets = new Map(handedOver.map((id, column) => [id, 8 * column]));
  let rowBytes = 8 * offsets.size;
  for (const id of live) {
    if (stages[id] !== 'loop' || graph.definitions[id].type !== 'input') continue;
    offsets.set(id, rowBytes);
    rowBytes += 8 * width;
  }
  const rows = { address: layout.reserve(rowBytes * graph.stepCount), rowBytes, offsets };

  // A sorted output has one row more, which takes the steps that are in no group.
  const doubles = { steps: lanes * graph.stepCount, final: width, sorted: width * (graph.stepCount + 1) };
  const outputAddresses = outputs.map(({ keep }) => layout.reserve(8 * doubles[keep]));
  return { ...scheduled, graph, step, outputs, lanes, layout, width, policyAddresses, rows, outputAddresses };
}

/** Runs `body` for each step, with `column` at 8 bytes a step and `row` at the step's row. */
function forEachStep({ graph, rows }: Plan, code: FunctionWriter, column: number, row: number, body: () => void): void {
  code.integer(rows.address).set(row);
  code.loop(column, 0, 8 * graph.stepCount, 8, () => {
    body();
    code.advance(row, rows.rowBytes);
  });
}

/** The function that computes, once, all that depends on the date alone. */
function emitPreparation(plan: Plan): FunctionWriter {
  const { graph, layout, stages, live, handedOver, rows } = plan;
  const emitter = new Emitter(graph.definitions, layout, (id) => {
    const definition = graph.definitions[id];
    if (definition.type !== 'input') throw new Error(`A ${definition.type} is not known before a run`);
    code.get(column).access('loadSplat', layout.array(definition.members[0]));
  });
  const { code } = emitter;
  const [column, row] = [code.local('i32'), code.local('i32')];
  forEachStep(plan, code, column, row, () => {
    const computed = live.filter((id) => stages[id] === 'time' && graph.definitions[id].type !== 'input');
    emitter.computeAll({ order: computed, kept: new Set(handedOver), blocks: new Map() }, [0], () => true);
    for (const id of handedOver) {
      code.get(row);
      emitter.push(id, 0);
      code.access('storeLane', required(rows.offsets.get(id), 'row offset'), 0);
    }
  });
  return code;
}

function emitStepOutputs(
  { graph, outputs, outputAddresses, lanes, layout, width }: Plan,
  emitter: Emitter,
  column: number,
): void {
  const { code } = emitter;
  outputs.forEach((output, index) => {
    if (output.keep === 'steps') {
      for (let lane = 0; lane < lanes; lane++) {
        code.get(column);
        emitter.push(output.node.id, lane >> 1);
        code.access('storeLane', outputAddresses[index] + 8 * lane * graph.stepCount, lane & 1);
      }
    } else if (output.keep === 'sorted') {
      const places = new Int32Array(2 * graph.stepCount).fill(8 * width * graph.stepCount);
      output.groups.flat().forEach((step, place) => (places[2 * step] = 8 * width * place));
      for (let vector = 0; vector < width / 2; vector++) {
        code.get(column).loadInteger(layout.array(places));
        emitter.push(output.node.id, vector);
        code.access('store', outputAddresses[index] + 16 * vector);
      }
    }
  });
}

/** The function that simulates every step for all lanes. */
function emitRun(plan: Plan): FunctionWriter {
  const { graph, outputs, outputAddresses, layout, stages, live, rows, width, policyAddresses } = plan;
  const { definitions } = graph;
  const policyAddress = (id: number, vector: number): number =>
    required(policyAddresses.get(id), 'lifted node') + 16 * vector;
  const emitter = new Emitter(definitions, layout, (id, vector) => {
    const offset = rows.offsets.get(id);
    if (offset === undefined) code.integer(0).access('load', policyAddress(id, vector));
    else if (stages[id] === 'time') code.get(row).access('loadSplat', offset);
    else code.get(row).access('load', offset + 16 * vector);
  });
  const { code } = emitter;
  const [column, row] = [code.local('i32'), code.local('i32')];
  const vectors = range(width / 2);
  const computedIn = (stage: string): number[] =>
    live.filter((id) => stages[id] === stage && 'operands' in definitions[id]);
  const states = live.flatMap((id) => {
    const definition = definitions[id];
    return definition.type === 'state'
      ? vectors.map((vector) => ({ ...definition, vector, local: emitter.localOf(id, vector) }))
      : [];
  });
  // All values are pushed before any is set, since one state's next value may be another state.
  const assignStates = (source: 'initial' | 'next'): void => {
    for (const state of states) emitter.push(state[source], state.vector);
    for (const state of states.toReversed()) code.set(state.local);
  };

  for (const id of computedIn('policy')) {
    for (const vector of vectors) {
      code.integer(0);
      emitter.compute(id, vector);
      code.access('store', policyAddress(id, vector));
    }
  }
  assignStates('initial');
  forEachStep(plan, code, column, row, () => {
    const isSame = (id: number): boolean => stages[id] === 'constant' || stages[id] === 'time';
    emitter.computeAll(plan.step, vectors, isSame);
    emitStepOutputs(plan, emitter, column);
    assignStates('next');
  });
  outputs.forEach((output, index) => {
    if (output.keep === 'sorted') {
      const sizes = output.groups.map((steps) => steps.length);
      emitSort(code, layout, outputAddresses[index], sizes, vectors.length);
    } else if (output.keep === 'final') {
      for (const vector of vectors) {
        code.integer(0);
        emitter.push(output.node.id, vector);
        code.access('store', outputAddresses[index] + 16 * vector);
      }
    }
  });
  return code;
}

export function compile(graph: Graph, outputs: readonly Output[], lanes: Lanes): Program {
  const planned = plan(graph, outputs, lanes);
  const functions = { prepare: emitPreparation(planned), run: emitRun(planned) };
  if (Object.values(functions).some((code) => code.size > MOST_CODE_BYTES || code.localCount > MOST_LOCALS))
    throw new InputError(
      'This model is too large to run as one. Split it, or give it fewer outlets, reaches or rules.',
    );
  return { ...planned, bytes: encodeModule(functions) };
}
