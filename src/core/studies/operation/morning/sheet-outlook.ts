/** What a morning's sheet keeps of its forecast. */
import {
  recordOnMorning,
  summariseOutlook,
  type Ensemble,
  type InflowOutlook,
  type PredictionOptions,
} from '../../../inflows/ensembles.ts';
import type { Basin } from '../basin.ts';

export type SheetOutlook = InflowOutlook;

/** `ensemble` is the basin's forecast under these options. */
export function sheetOutlook(basin: Basin, options: PredictionOptions, ensemble: Ensemble): SheetOutlook {
  return summariseOutlook(basin, recordOnMorning(basin.series, ensemble.first, basin.settings), options, ensemble);
}
