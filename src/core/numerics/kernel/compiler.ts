import { range } from '../../base/arrays.ts';
import { InputError, required } from '../../base/errors.ts';
import { Emitter } from './emitter.ts';
import type { Graph } from './graph.ts';
import { Layout } from './layout.ts';
import type { Output } from './outputs.ts';
import { placeNodes, type Sequence } from './regions.ts';
import { listOperands, schedule, type Schedule } from './schedule.ts';
import { emitSort } from './sorting.ts';
import { ARGUMENTS, encodeModule, FunctionWriter } from './wasm.ts';

/** How many runs go at once. Two make a vector, and interleaving vectors hides the latency of a step. */
export type Lanes = 1 | 2 | 4 | 8;

/**
 * A run goes forward by this many steps at a call. An engine moves to its optimised code only between calls, and a
 * long run needs only one stretch of its inputs in memory.
 */
export const STRETCH = 4096;
/** Up to here, the rows of every step are prepared once and kept for all runs. */
const MOST_KEPT_ROW_BYTES = 2 ** 24;

/** What the loop reads at each step: a row of `rowBytes`, with each node at its offset. */
interface Rows {
  readonly address: number;
  readonly rowBytes: number;
  readonly offsets: ReadonlyMap<number, number>;
  /** Whether there is a row for every step, or only for those of one stretch. */
  readonly areKept: boolean;
}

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
  /** Where `prepare` finds one stretch of each input that all runs share. */
  readonly inputAddresses: ReadonlyMap<number, number>;
  readonly rows: Rows;
  /** `steps`: one lane after another. `final` and `sorted`: lanes side by side. */
  readonly outputAddresses: readonly number[];
}

interface Plan extends Omit<Program, 'bytes'>, Schedule {
  readonly graph: Graph;
  readonly step: Sequence;
  /** Where each state waits between two stretches. */
  readonly stateAddresses: ReadonlyMap<number, number>;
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
  const stretch = Math.min(STRETCH, graph.stepCount);
  const areKept = rowBytes * graph.stepCount <= MOST_KEPT_ROW_BYTES;
  const rows = {
    address: layout.reserve(rowBytes * (areKept ? graph.stepCount : stretch)),
    rowBytes,
    offsets,
    areKept,
  };
  const reserveFor = (type: string, stage: string, doubles: number): Map<number, number> =>
    new Map(
      live
        .filter((id) => graph.definitions[id].type === type && stages[id] === stage)
        .map((id) => [id, layout.reserve(8 * doubles)]),
    );
  const addresses = {
    policyAddresses,
    inputAddresses: reserveFor('input', 'time', stretch),
    stateAddresses: reserveFor('state', 'loop', width),
  };

  // A sorted output has one row more, which takes the steps that are in no group.
  const doubles = { steps: lanes * graph.stepCount, final: width, sorted: width * (graph.stepCount + 1) };
  const outputAddresses = outputs.map(({ keep }) => layout.reserve(8 * doubles[keep]));
  return { ...scheduled, graph, step, outputs, lanes, layout, width, rows, ...addresses, outputAddresses };
}

const { row, column, endColumn } = ARGUMENTS;

/** Runs `body` for each step of a stretch, with `column` at 8 bytes a step and `row` at the step's row. */
function forEachStep({ rows }: Plan, code: FunctionWriter, body: () => void): void {
  code.loopUpTo(column, endColumn, 8, () => {
    body();
    code.advance(row, rows.rowBytes);
  });
}

/** The function that computes all that depends on the date alone. Its columns count from the stretch's first step. */
function emitPreparation(plan: Plan): FunctionWriter {
  const { graph, layout, stages, live, handedOver, rows, inputAddresses } = plan;
  const emitter = new Emitter(graph.definitions, layout, (id) => {
    code.get(column).access('loadSplat', required(inputAddresses.get(id), 'shared input'));
  });
  const { code } = emitter;
  forEachStep(plan, code, () => {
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

function emitStepOutputs({ graph, outputs, outputAddresses, lanes, layout, width }: Plan, emitter: Emitter): void {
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

function createRunEmitter({ graph, layout, stages, rows, policyAddresses }: Plan): Emitter {
  const emitter = new Emitter(graph.definitions, layout, (id, vector) => {
    const offset = rows.offsets.get(id);
    if (offset === undefined)
      code.integer(0).access('load', required(policyAddresses.get(id), 'lifted node') + 16 * vector);
    else if (stages[id] === 'time') code.get(row).access('loadSplat', offset);
    else code.get(row).access('load', offset + 16 * vector);
  });
  const { code } = emitter;
  return emitter;
}

/** Each vector of each state. */
function listStates({
  graph,
  stateAddresses,
  width,
}: Plan): Record<'id' | 'initial' | 'next' | 'vector' | 'address', number>[] {
  return [...stateAddresses].flatMap(([id, address]) => {
    const [initial, next] = listOperands(graph.definitions[id]);
    return range(width / 2).map((vector) => ({ id, initial, next, vector, address: address + 16 * vector }));
  });
}

/** The function that computes all that depends on the policy alone, and sets the states to their first values. */
function emitStart(plan: Plan): FunctionWriter {
  const emitter = createRunEmitter(plan);
  const { code } = emitter;
  for (const [id, address] of plan.policyAddresses) {
    if (!('operands' in plan.graph.definitions[id])) continue;
    for (const vector of range(plan.width / 2)) {
      code.integer(0);
      emitter.compute(id, vector);
      code.access('store', address + 16 * vector);
    }
  }
  for (const { initial, vector, address } of listStates(plan)) {
    code.integer(0);
    emitter.push(initial, vector);
    code.access('store', address);
  }
  return code;
}

/** The function that simulates a stretch of steps for all lanes. */
function emitAdvance(plan: Plan): FunctionWriter {
  const { outputs, outputAddresses, stages, width } = plan;
  const emitter = createRunEmitter(plan);
  const { code } = emitter;
  const vectors = range(width / 2);
  const states = listStates(plan).map((state) => ({ ...state, local: emitter.localOf(state.id, state.vector) }));

  for (const { address, local } of states) code.integer(0).access('load', address).set(local);
  forEachStep(plan, code, () => {
    const isSame = (id: number): boolean => stages[id] === 'constant' || stages[id] === 'time';
    emitter.computeAll(plan.step, vectors, isSame);
    emitStepOutputs(plan, emitter);
    // All values are pushed before any is set, since one state's next value may be another state.
    for (const { next, vector } of states) emitter.push(next, vector);
    for (const { local } of states.toReversed()) code.set(local);
  });
  for (const { address, local } of states) code.integer(0).get(local).access('store', address);
  outputs.forEach(({ keep, node }, index) => {
    for (const vector of keep === 'final' ? vectors : []) {
      code.integer(0);
      emitter.push(node.id, vector);
      code.access('store', outputAddresses[index] + 16 * vector);
    }
  });
  return code;
}

function emitSorting({ outputs, outputAddresses, layout, width }: Plan): FunctionWriter {
  const code = new FunctionWriter();
  outputs.forEach((output, index) => {
    if (output.keep !== 'sorted') return;
    const sizes = output.groups.map((steps) => steps.length);
    emitSort(code, layout, outputAddresses[index], sizes, width / 2);
  });
  return code;
}

export function compile(graph: Graph, outputs: readonly Output[], lanes: Lanes): Program {
  const planned = plan(graph, outputs, lanes);
  const functions = {
    prepare: emitPreparation(planned),
    start: emitStart(planned),
    advance: emitAdvance(planned),
    sort: emitSorting(planned),
  };
  if (Object.values(functions).some((code) => code.size > MOST_CODE_BYTES || code.localCount > MOST_LOCALS))
    throw new InputError(
      'This model is too large to run as one. Split it, or give it fewer outlets, reaches or rules.',
    );
  return { ...planned, bytes: encodeModule(functions) };
}
