import { compile, type Lanes } from './compiler.ts';
import type { Graph } from './graph.ts';
import type { Output } from './outputs.ts';

/** One run: a policy's parameters, on one member of an ensemble. */
export interface Run {
  readonly parameters: ArrayLike<number>;
  readonly member: number;
}

export interface Kernel {
  /** Gives each run's outputs to `collect`. The arrays are reused: copy what must outlive the call. */
  evaluate<Result>(runs: readonly Run[], collect: (outputs: readonly Float64Array[], run: Run) => Result): Result[];
}

export function createKernel(graph: Graph, outputs: readonly Output[], wanted: Lanes): Kernel {
  const { bytes, layout, lanes, width, policyAddresses, rows, outputAddresses } = compile(graph, outputs, wanted);
  const memory = layout.createMemory();
  const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes), { kernel: { memory } });
  const { prepare, run } = instance.exports as Record<'prepare' | 'run', () => void>;
  const doubles = new Float64Array(memory.buffer);
  const { definitions, stepCount } = graph;
  prepare();

  const parameterPlaces = [...policyAddresses].flatMap(([id, address]) => {
    const definition = definitions[id];
    return definition.type === 'parameter' ? [{ index: definition.index, place: address / 8 }] : [];
  });
  const ensembles = [...rows.offsets].flatMap(([id, offset]) => {
    const definition = definitions[id];
    const varies = definition.type === 'input' && definition.members.length > 1;
    return varies ? [{ members: definition.members, place: (rows.address + offset) / 8 }] : [];
  });
  const memberInLane = new Array<number>(lanes).fill(-1);
  const copies = outputs.map((output) => new Float64Array(output.keep === 'sorted' ? output.groups.flat().length : 1));

  function load(lane: number, { parameters, member }: Run): void {
    for (const { index, place } of parameterPlaces) doubles[place + lane] = parameters[index];
    if (memberInLane[lane] === member) return;
    memberInLane[lane] = member;
    const stride = rows.rowBytes / 8;
    for (const { members, place } of ensembles) {
      const values = members[member % members.length];
      for (let step = 0; step < stepCount; step++) doubles[place + lane + step * stride] = values[step];
    }
  }

  function read(lane: number): Float64Array[] {
    return outputs.map(({ keep }, index) => {
      const first = outputAddresses[index] / 8;
      if (keep === 'steps') return doubles.subarray(first + lane * stepCount, first + (lane + 1) * stepCount);
      const copy = copies[index];
      for (let place = 0; place < copy.length; place++) copy[place] = doubles[first + lane + place * width];
      return copy;
    });
  }

  return {
    evaluate<Result>(runs: readonly Run[], collect: (outputs: readonly Float64Array[], run: Run) => Result): Result[] {
      const results: Result[] = [];
      for (let first = 0; first < runs.length; first += lanes) {
        const batch = runs.slice(first, first + lanes);
        batch.forEach((each, lane) => load(lane, each));
        run();
        batch.forEach((each, lane) => results.push(collect(read(lane), each)));
      }
      return results;
    },
  };
}
