/** The largest multiple of a flood that each dam passes, and the highest level from which it passes the flood itself. */
import { range } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import type { OnProgress } from '../../../base/protocol.ts';
import { stepLengths, toDay, type Step } from '../../../base/time.ts';
import {
  createFloodRouter,
  safeLevel,
  scaledBy,
  settleStep,
  staysUnder,
  type FloodRouter,
  type FloodRun,
} from '../../../engine/floods.ts';
import {
  createNetwork,
  currentValue,
  damAsOf,
  isSpillway,
  lakeGeometry,
  ofKind,
  type Flood,
  type Reservoir,
} from '../../../engine/model.ts';
import type { FloodCase } from './request.ts';
import type { LakeLimits } from './result.ts';

/** Trials in a round, and the rounds after the first, each of which narrows the answer as many times. */
const TRIALS = 16;
const ROUNDS = 3;
const LARGEST_MULTIPLE = 256;
const MULTIPLES = [0, ...range(TRIALS - 1).map((trial) => LARGEST_MULTIPLE / 2 ** (TRIALS - 2 - trial))];

/**
 * The last value that passes before the first that fails: `all` if none fails, and `none` if the first does. Rules can
 * make a larger flood safer than a smaller, so this scans from below, where halving could land on either.
 */
function lastToPass(first: readonly number[], pass: (values: readonly number[]) => boolean[]): number | 'all' | 'none' {
  const failing = pass(first).indexOf(false);
  if (failing <= 0) return failing < 0 ? 'all' : 'none';
  let [low, high] = [first[failing - 1], first[failing]];
  for (let round = 0; round < ROUNDS; round++) {
    const values = range(TRIALS).map((trial) => low + ((high - low) * (trial + 1)) / (TRIALS + 1));
    const fails = pass(values).indexOf(false);
    [low, high] = fails < 0 ? [values[TRIALS - 1], high] : [values[fails - 1] ?? low, values[fails]];
  }
  return low;
}

function passes(router: FloodRouter, runs: readonly FloodRun[], { name }: Reservoir, limit: number): boolean[] {
  const place = router.reservoirs.findIndex((each) => each.name === name);
  return router.route(runs).map((peaks) => {
    if (Number.isNaN(peaks[place].level))
      throw new InputError(
        'A formula has no value in one of the trials. Look for a division by zero or the root of a negative number.',
      );
    return staysUnder(peaks[place], limit);
  });
}

/** The flood at a limit may need a shorter step than the flood as it is, and the limit is then found again at that. */
function atSettledStep(
  { model, series }: FloodCase,
  step: Step,
  find: (step: Step) => ReturnType<typeof lastToPass>,
  floodAt: (value: number) => Flood,
): ReturnType<typeof lastToPass> {
  const found = find(step);
  if (typeof found !== 'number') return found;
  const needed = settleStep(model, series, floodAt(found)).step;
  return stepLengths(needed)[0] < stepLengths(step)[0] ? find(needed) : found;
}

function largestMultiple(given: FloodCase, step: Step, lake: Reservoir, limit: number): Partial<LakeLimits> {
  const { model, series, flood } = given;
  const find = (at: Step): ReturnType<typeof lastToPass> =>
    lastToPass(MULTIPLES, (multiples) => {
      const members = multiples.map((multiple) =>
        flood.hydrographs.map((each) => scaledBy(each, flood.scale * multiple)),
      );
      const router = createFloodRouter(model, series, flood, { step: at, members });
      return passes(
        router,
        members.map((_, member) => ({ member })),
        lake,
        limit,
      );
    });
  const found = atSettledStep(given, step, find, (multiple) => ({ ...flood, scale: flood.scale * multiple }));
  if (found === 'none') return { multipleNote: 'it passes the limit with no flood at all' };
  return found === 'all' ? { multipleNote: `more than ${LARGEST_MULTIPLE}` } : { multiple: found };
}

function highestStart(given: FloodCase, step: Step, lake: Reservoir, limit: number): Partial<LakeLimits> {
  const { model, series, flood } = given;
  const { deadLevel } = lakeGeometry(lake);
  const levels = range(TRIALS).map((trial) => deadLevel + ((limit - deadLevel) * trial) / (TRIALS - 1));
  const find = (at: Step): ReturnType<typeof lastToPass> => {
    const router = createFloodRouter(model, series, flood, { step: at, startsVary: [lake.name] });
    return lastToPass(levels, (trials) =>
      passes(
        router,
        trials.map((level) => ({ levels: [level] })),
        lake,
        limit,
      ),
    );
  };
  const others = flood.levels.filter(({ reservoir }) => reservoir !== lake.name);
  const found = atSettledStep(given, step, find, (level) => ({
    ...flood,
    levels: [...others, { reservoir: lake.name, level }],
  }));
  if (found === 'none') return { startNote: 'none: it passes the limit even from its dead level' };
  return found === 'all' ? { startLevel: limit, startNote: 'any, up to the limit' } : { startLevel: found };
}

/** For each reservoir that the flood reaches. The others start as the flood has them. */
export function findLimits(given: FloodCase, step: Step, onProgress?: OnProgress): LakeLimits[] {
  const { model, flood } = given;
  const network = createNetwork(model.elements);
  const reached = ofKind(network.order, 'reservoir').filter(({ name }) =>
    flood.hydrographs.some(({ inflow }) => network.below(inflow).has(name)),
  );
  return reached.map((reservoir, index) => {
    const lake = damAsOf(reservoir, toDay(flood.start));
    const found = { reservoir: lake.name, limit: safeLevel(lake) - flood.freeboard };
    // The model of such a lake spills any flood at its full level, which would pass for a dam that cannot fail.
    if (lake.crestLevel === undefined && !lake.outlets.some(isSpillway)) {
      const note = 'not known: it has neither a crest level nor a free spillway';
      const full = currentValue(lake.fullLevel ?? found.limit, model.parameters);
      return { ...found, limit: full, multipleNote: note, startNote: note };
    }
    onProgress?.(index / reached.length);
    const multiple = largestMultiple(given, step, lake, found.limit);
    onProgress?.((index + 0.5) / reached.length);
    return { ...found, ...multiple, ...highestStart(given, step, lake, found.limit) };
  });
}
