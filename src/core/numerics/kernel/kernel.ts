import { range } from '../../base/arrays.ts';
import { compile, STRETCH, type Lanes, type Program } from './compiler.ts';
import type { Graph } from './graph.ts';
import { shareMemory } from './memories.ts';
import type { Output } from './outputs.ts';

/** One run: a policy's parameters, on one member of an ensemble. */
export interface Run {
  readonly parameters: ArrayLike<number>;
  readonly member: number;
}

export interface Kernel {
  /**
   * Gives each run's outputs to `collect`. The arrays are reused, by other kernels too: copy what must outlive the call.
   * Only the steps of a single run last, until this kernel runs again.
   */
  evaluate<Result>(runs: readonly Run[], collect: (outputs: readonly Float64Array[], run: Run) => Result): Result[];
}

type Entry = (row: number, column: number, endColumn: number) => void;

/** Steps from `first` up to `end`, and the address of the first one's row. */
type Stretch = Readonly<Record<'first' | 'end' | 'row', number>>;

function copyStrided(source: Float64Array, first: number, stride: number, copy: Float64Array): Float64Array {
  for (let place = 0, { length } = copy; place < length; place++) copy[place] = source[first + place * stride];
  return copy;
}

/** The program, ready to run in this memory. */
function load(
  graph: Graph,
  outputs: readonly Output[],
  program: Program,
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
): Kernel {
  const { layout, lanes, width, policyAddresses, inputAddresses, rows, outputAddresses } = program;
  layout.writeContents(memory);
  const instance = new WebAssembly.Instance(module, { kernel: { memory } });
  const { prepare, start, advance, sort } = instance.exports as Record<'prepare' | 'start' | 'advance' | 'sort', Entry>;
  const doubles = new Float64Array(memory.buffer);
  const { definitions, stepCount } = graph;

  const stretches = range(Math.ceil(stepCount / STRETCH)).map((index): Stretch => {
    const first = index * STRETCH;
    const row = rows.address + (rows.areKept ? first * rows.rowBytes : 0);
    return { first, end: Math.min(first + STRETCH, stepCount), row };
  });
  const parameterPlaces = [...policyAddresses].flatMap(([id, address]) => {
    const definition = definitions[id];
    return definition.type === 'parameter' ? [{ index: definition.index, place: address / 8 }] : [];
  });
  const inputsAt = (addresses: ReadonlyMap<number, number>): { members: readonly Float64Array[]; place: number }[] =>
    [...addresses].flatMap(([id, address]) => {
      const definition = definitions[id];
      return definition.type === 'input' ? [{ members: definition.members, place: address / 8 }] : [];
    });
  const sharedInputs = inputsAt(inputAddresses);
  const ensembles = inputsAt(rows.offsets).filter(({ members }) => members.length > 1);
  let membersInRows: number[] = [];
  const copies = outputs.map((output) => new Float64Array(output.keep === 'sorted' ? output.groups.flat().length : 1));
  const lastingSteps: Float64Array[] = [];

  function prepareRows({ first, end, row }: Stretch): void {
    for (const { members, place } of sharedInputs) doubles.set(members[0].subarray(first, end), place);
    prepare(row, 0, 8 * (end - first));
  }

  function loadMember({ first, end, row }: Stretch, lane: number, member: number): void {
    const stride = rows.rowBytes / 8;
    for (const { members, place } of ensembles) {
      const values = members[member % members.length];
      for (let step = first, at = row / 8 + place + lane; step < end; step++, at += stride) doubles[at] = values[step];
    }
  }

  function runBatch(batch: readonly Run[]): void {
    // A spare lane repeats the last run, and so enters no block that the others skip.
    const inLanes = range(width).map((lane) => batch[Math.min(lane, batch.length - 1)]);
    inLanes.forEach(({ parameters }, lane) => {
      for (const { index, place } of parameterPlaces) doubles[place + lane] = parameters[index];
    });
    start(0, 0, 0);
    for (const stretch of stretches) {
      if (!rows.areKept) prepareRows(stretch);
      inLanes.forEach(({ member }, lane) => membersInRows[lane] === member || loadMember(stretch, lane, member));
      advance(stretch.row, 8 * stretch.first, 8 * stretch.end);
    }
    if (rows.areKept) membersInRows = inLanes.map(({ member }) => member);
    sort(0, 0, 0);
  }

  function read(lane: number, mustLast: boolean): Float64Array[] {
    return outputs.map(({ keep }, index) => {
      const first = outputAddresses[index] / 8;
      if (keep !== 'steps') return copyStrided(doubles, first + lane, width, copies[index]);
      const steps = doubles.subarray(first + lane * stepCount, first + (lane + 1) * stepCount);
      if (!mustLast) return steps;
      (lastingSteps[index] ??= new Float64Array(stepCount)).set(steps);
      return lastingSteps[index];
    });
  }

  if (rows.areKept) stretches.forEach(prepareRows);
  return {
    evaluate<Result>(runs: readonly Run[], collect: (outputs: readonly Float64Array[], run: Run) => Result): Result[] {
      const results: Result[] = [];
      for (let first = 0; first < runs.length; first += lanes) {
        const batch = runs.slice(first, first + lanes);
        runBatch(batch);
        batch.forEach((each, lane) => results.push(collect(read(lane, runs.length === 1), each)));
      }
      return results;
    },
  };
}

export function createKernel(graph: Graph, outputs: readonly Output[], wanted: Lanes): Kernel {
  const program = compile(graph, outputs, wanted);
  const module = new WebAssembly.Module(program.bytes);
  const takeTurn = shareMemory(program.layout.bytes, (memory) => load(graph, outputs, program, module, memory));
  return { evaluate: (runs, collect) => takeTurn((loaded) => loaded.evaluate(runs, collect)) };
}
