import { extent } from '../../base/arrays.ts';
import type { Definition } from './definition.ts';
import type { Operation } from './operations.ts';

/** Whatever a node is, unless it is NaN, lies within these. Rounding keeps order, so they hold to the bit. */
export type Bounds = readonly [lowest: number, highest: number];

const UNBOUNDED: Bounds = [-Infinity, Infinity];

function spanning(...values: number[]): Bounds {
  return values.some(Number.isNaN) ? UNBOUNDED : [Math.min(...values), Math.max(...values)];
}

function ofValues(arrays: readonly Float64Array[]): Bounds {
  return spanning(...extent(arrays.flatMap((values) => extent(values))));
}

/** A table is read in many places, and never changes. */
const ofTables = new WeakMap<Float64Array, Bounds>();

function ofTable(values: Float64Array): Bounds {
  const bounds = ofTables.get(values) ?? ofValues([values]);
  ofTables.set(values, bounds);
  return bounds;
}

function ofOperation(operation: Operation, [a, b = a, c = a]: readonly Bounds[]): Bounds {
  switch (operation) {
    case 'add':
      return spanning(a[0] + b[0], a[1] + b[1]);
    case 'subtract':
      return spanning(a[0] - b[1], a[1] - b[0]);
    case 'multiply':
      // 0 × ∞ stands for the products near it, which go down to 0.
      return spanning(a[0] * b[0] || 0, a[0] * b[1] || 0, a[1] * b[0] || 0, a[1] * b[1] || 0);
    case 'divide':
      return a[0] >= 0 && b[0] > 0 ? [0, Infinity] : UNBOUNDED;
    // Where `b` is NaN these two give `a`, so `b` narrows the result only if it is a constant.
    case 'min':
      return [Math.min(a[0], b[0]), a[1]];
    case 'max':
      return [a[0], Math.max(a[1], b[1])];
    case 'abs':
    case 'sqrt':
      return [0, Infinity];
    case 'floor':
      return [Math.floor(a[0]), Math.floor(a[1])];
    case 'keepIf':
      return spanning(0, ...b);
    case 'select':
      return spanning(...b, ...c);
    default:
      return UNBOUNDED;
  }
}

/** `known` are the bounds of the definitions before this one. */
export function inferBounds(
  definition: Definition,
  definitions: readonly Definition[],
  known: readonly Bounds[],
): Bounds {
  if (definition.type === 'constant' || definition.type === 'truth') return spanning(definition.value);
  if (definition.type === 'parameter' || definition.type === 'state') return UNBOUNDED;
  if (definition.type === 'variable' || definition.type === 'block' || definition.type === 'result') return UNBOUNDED;
  if (definition.type === 'input') return ofValues(definition.members);
  if (definition.type === 'gather') return ofTable(definition.values);
  const { type, operands } = definition;
  const bounds = operands.map((id) => known[id]);
  const last = definitions[operands[operands.length - 1]];
  if ((type !== 'min' && type !== 'max') || last.type !== 'constant') return ofOperation(type, bounds);
  return spanning(...bounds[0].map((end) => Math[type](end, last.value)));
}
