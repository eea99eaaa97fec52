/** The one question that every source answers: given what was known on this morning, what are the members? */
import type { Series } from '../../base/series.ts';
import type { Day } from '../../base/time.ts';
import type { UnitSystem } from '../../base/units.ts';
import type { ForecastSettings } from '../../engine/model.ts';
import type { Caveat } from '../catchments/caveats.ts';
import type { IssuedForecasts } from '../learned/inflow/issued.ts';
import type { Supply } from './assembly.ts';
import type { MorningRecord } from './known.ts';
import type { PredictionOptions, SourceKind } from './options.ts';

/** What a project has to forecast with. */
export interface ForecastInputs {
  readonly settings: ForecastSettings;
  readonly series: readonly Series[];
  readonly units?: UnitSystem;
  readonly learned?: readonly IssuedForecasts[];
  /** A model that is being verified is used however badly it fits. */
  readonly keepsPoorModel?: boolean;
}

export interface Question extends PredictionOptions {
  readonly first: Day;
  readonly last: Day;
  /** A source reads series only through this, unless `SOURCES` says that it reads the future. */
  readonly record: MorningRecord;
  readonly caveats: Caveat[];
}

/** Why a source has no answer on a morning. It is told in words what stands in. */
export type Refusal = (standIn: string) => Caveat[];

/** What a refusal is told, where it is not earlier years that stand in. */
export const STAND_INS: Partial<Record<SourceKind, string>> = {
  imported: 'its imported forecast',
  learned: 'its learned forecast',
  catchment: 'its catchment model',
  persistence: 'its latest value',
};

/** A source, opened for one flow. */
export interface Source {
  answer(question: Question): Supply | Refusal;
  /** Of a source that has only the forecasts that were issued. */
  readonly issues?: {
    readonly names: readonly string[];
    readonly span: readonly [first: Day, last: Day];
    /** How many days the newest issue covers from a morning on. */
    reach(morning: Day): number;
  };
}

export type OpenedSource = Source & { readonly kind: SourceKind };

/** Undefined where the project has no such source for the flow. */
export type OpenSource = (flow: Series, inputs: ForecastInputs) => Source | undefined;
