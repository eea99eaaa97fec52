import { quotedNames } from '../../base/units.ts';
import { isEverStuckOpen, ofKind, outletsElsewhere, type Model } from '../../engine/model.ts';

/** What the simulator knows of gates and outlets, and the optimiser does not. */
export function warnOfGates({ elements, rules }: Model): string[] {
  const reservoirs = ofKind(elements, 'reservoir');
  const outlets = reservoirs.flatMap((reservoir) => reservoir.outlets);
  const leftOut = [
    [
      reservoirs.flatMap(outletsElsewhere),
      'takes every outlet to flow where its reservoir does, so it misplaces the water of',
    ],
    [outlets.filter(isEverStuckOpen), 'leaves out what gates pass while they are stuck open, in'],
    [
      rules.filter(({ kind, enabled }) => enabled && kind === 'gate-override'),
      'plans flows and not openings, so it leaves out',
    ],
  ] as const;
  return leftOut.flatMap(([things, what]) =>
    things.length > 0 ? `The optimiser ${what} ${quotedNames(things.map(({ name }) => name))}.` : [],
  );
}
