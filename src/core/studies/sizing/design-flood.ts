/** What a saved flood does to an alternative. */
import { describeProblem } from '../../base/errors.ts';
import { formatQuantity, type Quantity } from '../../base/units.ts';
import { createFloodRouter, safeLevel, settleStep, staysUnder } from '../../engine/floods.ts';
import { choose, type Contents } from '../../engine/model.ts';

export interface FloodFigure {
  readonly id: string;
  readonly label: string;
  readonly quantity: Quantity;
  readonly value: number;
  readonly fails?: boolean;
}

/** Each of the `dams` starts full, since one saved level cannot suit dams of different heights. */
export function routeDesignFlood(
  { model, series }: Contents,
  name: string,
  dams: readonly { readonly reservoir: string; readonly level: number }[],
): { figures: FloodFigure[]; warnings: string[] } {
  const saved = choose(model.floods ?? [], name, 'flood');
  const isDam = (reservoir: string): boolean => dams.some((dam) => dam.reservoir === reservoir);
  const flood = { ...saved, levels: [...dams, ...saved.levels.filter(({ reservoir }) => !isDam(reservoir))] };
  const router = createFloodRouter(model, series, flood, settleStep(model, series, flood));
  const [peaks] = router.route([{}]);
  const warnings = router.warnings.map(describeProblem);
  const figures = router.reservoirs.flatMap((reservoir, place): FloodFigure[] => {
    if (!isDam(reservoir.name)) return [];
    const { level, outflow, overtopping } = peaks[place];
    const figure = (what: string, quantity: Quantity, value: number): FloodFigure => {
      const label = dams.length > 1 ? `${what} at ${reservoir.name}` : what;
      return { id: label, label, quantity, value };
    };
    const own = [figure('Peak level, starting full', 'level', level), figure('Peak outflow', 'flow', outflow)];
    if (reservoir.crestLevel === undefined) {
      warnings.push(`${reservoir.name} has no crest level, so it has no freeboard in the design flood.`);
      return own;
    }
    if (overtopping > 0)
      warnings.push(
        `The design flood overtops ${reservoir.name} by up to ${formatQuantity(overtopping, 'flow', model.units)}.`,
      );
    const fails = !staysUnder(peaks[place], safeLevel(reservoir) - flood.freeboard);
    return [...own, { ...figure('Freeboard left', 'level', safeLevel(reservoir) - level), fails }];
  });
  return { figures, warnings };
}
