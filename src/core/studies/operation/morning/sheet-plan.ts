/** What a morning's sheet keeps of its plans and its order. Every number has been through the simulator. */
import type { Instant } from '../../../base/time.ts';
import type { Quantity } from '../../../base/units.ts';
import type { PlanColumn } from './own-plan.ts';
import type { SheetFan } from './sheet-fans.ts';

export const PLAN_NAMES = { rules: 'Rules', optimiser: 'Optimiser', own: 'Yours' };
export type PlanKind = keyof typeof PLAN_NAMES;
export const PLAN_KINDS = Object.keys(PLAN_NAMES) as [PlanKind, ...PlanKind[]];

/** A level or a flow that should not be passed, and how likely that is under a plan. */
export interface ThresholdRisk {
  /** Such as "Folsom above its crest". With `element`, it tells the same threshold under another plan. */
  readonly name: string;
  readonly element: string;
  readonly quantity: Quantity;
  /** In the first step in which it is passed, or else is in force. */
  readonly threshold: number;
  /** The weight of the members that pass it at least once. */
  readonly chance: number;
  /** The start of the first step in which any member does. */
  readonly earliest?: Instant;
  /** The furthest value of any member. */
  readonly worst?: number;
}

/** How one dam is set for one period, on the mean forecast. */
export interface DamSetting {
  /** All that leaves the dam down the river and its outlets, of which `spill` is not controlled. */
  readonly outflow: number;
  readonly release: number;
  readonly spill: number;
  readonly power?: number;
  readonly pumped?: number;
  readonly endLevel: number;
  /** The rule or the physical limit that sets the release. */
  readonly setBy: { readonly name: string; readonly ruleId?: string };
  /** Those with gates. `openings` has one for each gate. An outlet whose gates are not described has none. */
  readonly outlets: readonly {
    readonly name: string;
    readonly flow: number;
    readonly openings?: readonly number[];
  }[];
  /** A plant whose units are not described has none. */
  readonly plants: readonly {
    readonly name: string;
    readonly flow: number;
    readonly power: number;
    readonly units?: readonly { readonly name: string; readonly power: number }[];
  }[];
}

export interface PlannedDam {
  readonly id: string;
  readonly name: string;
  /** One for each of the plan's first periods. */
  readonly settings: readonly DamSetting[];
  /** In words, what sets the first release. */
  readonly why: string;
  readonly level: SheetFan;
  readonly outflow: SheetFan;
  /** The thresholds of its level, by step of the fans. Null where one is not in force. */
  readonly marks: readonly { readonly name: string; readonly levels: readonly (number | null)[] }[];
}

export interface PlanAnswer {
  /** The start of each of the first periods, and then the end of the last. */
  readonly periods: readonly Instant[];
  /** The same for the steps of the fans. */
  readonly edges: readonly Instant[];
  /** What was asked for. The rules' answer has none. */
  readonly entries: readonly PlanColumn[];
  readonly dams: readonly PlannedDam[];
  /** Of all plants. Absent where there is none. */
  readonly power?: SheetFan;
  readonly thresholds: readonly ThresholdRisk[];
  /** In words: where the physics gives something other than was asked, and each obligation that is broken. */
  readonly differences: readonly string[];
  readonly broken: readonly string[];
  readonly warnings: readonly string[];
}

/** In words, why there is no such answer. */
export interface NoAnswer {
  readonly absent: string;
}

export type Answers = Readonly<Record<PlanKind, PlanAnswer | NoAnswer>>;

export const isAnswered = (answer: PlanAnswer | NoAnswer): answer is PlanAnswer => !('absent' in answer);

export interface ReleaseOrder {
  readonly plan: PlanKind;
  readonly by: string;
  /** Always given where the plan is not the rules'. */
  readonly reason?: string;
  /** The order holds from the first of these to the last. Each dam has a setting for each period between. */
  readonly periods: readonly Instant[];
  readonly dams: readonly Pick<PlannedDam, 'id' | 'name' | 'settings' | 'why'>[];
}

/** Negative while it pumps. */
export const netRelease = ({ release, pumped = 0 }: DamSetting): number => release - pumped;

/** A setting in a column's own measure. Of gates, it is the widest opening. */
export function settingFor({ measure, outlet }: PlanColumn, setting: DamSetting): number {
  if (measure === 'flow') return netRelease(setting);
  if (measure === 'power') return setting.power ?? 0;
  return Math.max(0, ...(setting.outlets.find(({ name }) => name === outlet)?.openings ?? []));
}
