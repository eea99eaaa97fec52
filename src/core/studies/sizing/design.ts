/** The dimensions of a dam, as a sizing suggests them and as the user may change them. */
import { z } from 'zod';
import { nameSchema } from '../../engine/model.ts';
import { outletFlow } from './hydraulics.ts';
import { hasHeadWhenEmpty, levelAt, lowestUsefulLevel, storageAt } from './site.ts';
import type { Sizing } from './size.ts';

export const MOST_OUTLETS = 200;

export const designSchema = z.object({
  name: nameSchema.trim().min(1, 'Give the alternative a name'),
  fullLevel: z.number(),
  outlets: z
    .int('The number of outlets must be whole')
    .min(1, 'A dam needs an outlet')
    .max(MOST_OUTLETS, `A dam has at most ${MOST_OUTLETS} outlets: choose larger ones`),
  outletArea: z.number().positive(),
  /** The demand is the power target, this share higher in `peakMonth` and as much lower six months later. */
  swing: z.number().min(0).max(1).default(0.1),
  peakMonth: z.int().min(1).max(12).default(1),
});
export type Design = z.infer<typeof designSchema>;

export interface Proposal extends Pick<Design, 'fullLevel' | 'outlets' | 'outletArea'> {
  /** What set the height. */
  readonly governedBy: 'head' | 'storage' | 'valley';
}

/** A share of the head. Without it, the target would be missed as soon as the lake left its full level. */
export const HEAD_MARGIN = 0.03;
/** Where outlets of the size asked for would be too many, this many larger ones are proposed. */
const LARGER_OUTLETS = 12;

const roundUp = (level: number): number => Math.ceil(level * 100 - 1e-6) / 100;

/** High enough for the head, and for the storage too where the valley can hold it. */
export function proposeDesign({ site, head, storage, request, ...flows }: Sizing, chosenLevel?: number): Proposal {
  const { table, tailwater, highestFullLevel } = site;
  const lowest = lowestUsefulLevel(site);
  const forHead = roundUp(Math.max(tailwater + head, lowest) + HEAD_MARGIN * head);
  const forStorage = table ? roundUp(levelAt(table, storageAt(table, lowest) + storage)) : -Infinity;
  const holdsStorage = forStorage > forHead && forStorage <= highestFullLevel;
  // Where the head needs no dam, only the storage can set its height.
  const wanted = holdsStorage || hasHeadWhenEmpty(site, head) ? Math.max(forStorage, forHead) : forHead;
  const fullLevel = chosenLevel ?? Math.min(wanted, highestFullLevel);
  const area = Math.max(flows.floodFlow, flows.yield) / outletFlow(1, fullLevel - tailwater);
  const outlets = Math.max(1, Math.ceil(area / request.outletArea - 1e-9));
  return {
    fullLevel,
    governedBy: holdsStorage ? 'storage' : wanted > highestFullLevel ? 'valley' : 'head',
    ...(outlets > MOST_OUTLETS && Number.isFinite(area)
      ? { outlets: LARGER_OUTLETS, outletArea: roundUp(area / LARGER_OUTLETS) }
      : { outlets: Math.min(outlets, MOST_OUTLETS), outletArea: request.outletArea }),
  };
}
