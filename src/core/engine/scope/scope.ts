/** What rules and objectives see of a run while they build their part of its graph. */
import type { CivilDate, ClockSpan, Day, Step, Timeline, WeeklyHours } from '../../base/time.ts';
import type { Quantity } from '../../base/units.ts';
import type { Condition, Graph, Node, Operand } from '../../numerics/kernel.ts';
import type { Diversion, Outlet, Reservoir } from '../schema/elements/index.ts';
import type { Network } from '../schema/network.ts';
import type { TwoWayTable } from '../schema/two-way-table.ts';
import type { Amount, SeriesQuantity, Signal, Value, VariableSignal } from '../schema/values.ts';
import type { Memory } from './memory.ts';
import type { TableReadings } from './table-readings.ts';
import type { AnySeries } from '../../base/series.ts';

export type DayTest = (day: Day, date: CivilDate) => boolean;

/** When something is in season: on those days, within any of those hours, and between those times. By default, always. */
export interface Timing {
  readonly onDays?: DayTest;
  readonly hours?: readonly WeeklyHours[];
  readonly between?: ClockSpan;
}

/** The steps of a run, as nodes. */
export interface Clock {
  readonly graph: Graph;
  readonly step: Step;
  readonly timeline: Timeline;
  /** The length of the step. */
  readonly days: Node;
  /** Whether no step came before this one. It never holds in a run that carries on from a saved state. */
  readonly isFirstStep: Condition;
  readonly memory: Memory;
  /** hm³ from a flow kept up for the step. */
  volumeOf(flow: Operand): Node;
  flowOf(volume: Operand): Node;
  /** The mean over each step of something known for every day. The key names it, so that it is computed once. */
  byDay(key: string, valueOn: (day: Day, date: CivilDate) => number): Node;
  /** Something that follows from the time alone. A scope that looks ahead computes it for other steps. */
  column(compute: (timeline: Timeline) => Float64Array): Node;
  /** A node's value a step ago, or today's on the first step. A saved state holds it by its name. */
  previous(node: Node, name: string): Node;
  /** A node, and then its values up to some steps ago. By default, the time before the run has its first value. */
  history(name: string, node: Node, steps: number, beforeTheRun?: number): Node[];
  /** A state that holds Σ rate × days after the last step. */
  total(rate: Operand): Node;
}

export interface Scope extends Clock {
  readonly network: Network;
  readonly seriesQuantity: SeriesQuantity;
  /** Whether rules add their random noise. */
  readonly noise: boolean;
  value(value: Value): Node;
  rangeOf(value: Value): readonly [min: number, max: number];
  amount(amount: Amount, quantity: Quantity): Node;
  signal(signal: Signal): Node;
  /** A stored archive of forecasts, whole. Whoever reads it keeps to the issues that are out by each step. */
  archive(name: string): AnySeries;
  /** Looks up a field that is a two-way table. The run warns of a reading past an edge. */
  twoWay(table: TwoWayTable, atRow: Operand, atColumn: Operand): Node;
  /** Every node that any scope of this run has built from a formula so far. */
  nodesOfFormula(amount: Amount): readonly Node[];
  /** Shared by all the scopes of a run. */
  readonly tableReadings: TableReadings;
  /** The same, with dates and series read some steps later. Past an end of the run they hold their value. */
  later(steps: number): Scope;
  /** The same, with variables that are only being tried. A formula takes them to have been steady. */
  supposing(read: (signal: VariableSignal) => Node): Scope;
}

/** A reservoir's measures, and its state at the start of the step. */
export interface Lake {
  readonly reservoir: Reservoir;
  readonly storage: Node;
  readonly level: Node;
  readonly filling: Node;
  readonly deadStorage: number;
  readonly fullStorage: Node;
  /** Between the dead and the full level. */
  readonly usefulStorage: Node;
  levelAt(storage: Operand): Node;
  storageAt(level: Operand): Node;
  fillingAt(storage: Operand): Node;
  /** What the gated outlets pass at a storage when they are fully open. */
  gateFlowAt(storage: Operand): Node;
}

/** A release that is set for a whole step, for the sake of what it comes to by the end. */
export interface SteadyRelease {
  /** Its mean. */
  readonly value: Node;
  /** What is set. It is more than the mean where the gates cannot pass it all through the step. */
  readonly setting: Node;
}

/** So many gates of an outlet, all at one opening. */
export interface Stance {
  readonly outlet: Outlet;
  readonly opening: Node;
  readonly count: Node;
}

/** Gates that stand still through a step, and the steady flows of the turbines and of the other outlets beside them. */
export interface HeldGates {
  readonly stances: readonly Stance[];
  readonly turbines: Node;
  readonly outlets: Node;
}

/** How far the gates are open at each level, in straight lines, or else where they are held. */
export interface OpeningLaw {
  readonly levels: readonly Node[];
  readonly openings: readonly Node[];
  readonly held?: HeldGates;
}

/** A reservoir about to release. */
export interface Pool extends Lake {
  readonly inflow: Node;
  /** The storage after the step's inflow and losses, before any release. */
  readonly water: Node;
  readonly bypass: Node;
  /** The filling after inflow, losses and bypass, with a guess for releases upstream that are not yet decided. */
  readonly expectedFilling: Node;
  /** MW of the units in service. */
  readonly availablePower: Node;
  /** The storage of the guide curve at the end of the step. Without one, full. */
  readonly guideStorage: Node;
  /** The flow through the turbines that gives a power, at the head that is left if `leastRelease` goes in any case. */
  turbineFlowFor(power: Operand, leastRelease?: Operand): Node;
  /** The release that ends the step at a storage. It is negative if that would take more water. */
  releaseToReach(storage: Operand): SteadyRelease;
  /** The release that makes, with the spill that it leaves, a mean outflow. */
  releaseForOutflow(outflow: Node): SteadyRelease;
  /** The mean release if the gates follow a law, and the release is held within two bounds at every instant. */
  releaseUnder(law: OpeningLaw, least?: Node, most?: Node): Node;
  /** The law that holds so many of an outlet's gates at an opening, and shuts the rest. */
  holdGates(outlet: Outlet, opening: Node, count: number): OpeningLaw;
}

export interface RuleScope extends Scope {
  lake(name: string): Lake;
  /** Each member's values of a series on any steps, in the run or out of it. What is missing is NaN. */
  seriesOver(name: string, steps: Timeline): Float64Array[];
  /** The outflow of an element, or of one of its outlets, in this step where that is settled already, or else in the step before. */
  latestOutflow(name: string, outlet?: string): Node;
  /** What a user will ask for some steps from now, within its licence. */
  allowedDemand(user: Diversion, stepsLater: number): Node;
  /** What a user gets in this step, if it has had its turn and the water fell short. Else infinite. */
  shortSupply(user: Diversion): Node;
}

export type Limit = 'atLeast' | 'atMost' | 'exactly';

/** What a rule is there to protect, where that is not the release itself. It is judged after the step. */
export interface Aim {
  readonly of: VariableSignal;
  readonly limit: Limit;
  readonly target: Node;
  /** The steps that the release takes to get there. `target` is then that step's. */
  readonly stepsLater?: number;
}

/** What a rule may know of the steps to come at one reservoir. */
export interface Foresight {
  /** Whether its own dates and hours hold so many steps from now. */
  isInSeason(steps: number): Condition;
  /** The most that the rules above it let the release fall over so many steps. Absent where none limits that. */
  readonly fallOver?: (steps: number) => Node;
}

/** How a rule came to its value, for the explanation. `when` names the step so many from the one explained. */
export interface Reason {
  readonly figures: readonly Node[];
  tell(
    figures: readonly number[],
    words: Record<'flow' | 'volume' | 'when', (value: number) => string>,
  ): string | undefined;
}

/** What a rule asks of the listed units of a reservoir's plant, in their order. */
interface UnitOrders {
  readonly loads?: readonly Node[];
  /** A flow for each unit, or one for all together. */
  readonly pumping?: Node | Node[];
  /** With `loads`: flows that take their place where above zero, and a flow through the gates beside the units. */
  readonly flows?: readonly Node[];
  readonly gates?: Node;
}

/** What a rule asks of one reservoir in one step. */
export interface Directive extends Timing {
  readonly limit: Limit;
  /** A flow is the whole release through turbines, gates and bypass. */
  readonly measure: 'flow' | 'power';
  /** A mean over the step. With neither a setting nor a law, it holds at every instant too. */
  readonly value: Node;
  /** As in a `SteadyRelease`. */
  readonly setting?: Node;
  /** What the gates follow within the step, for a limit of `exactly`. */
  readonly law?: OpeningLaw;
  readonly units?: UnitOrders;
  readonly holds?: Condition;
  readonly aim?: Aim;
  /** What the run warns of, where it happens while the rule's condition holds. */
  readonly notices?: readonly { readonly happens: Condition; describe(when: string): string }[];
  readonly reason?: Reason;
  /** How far the release can ramp down in the steps that the rule looks ahead, where that may not be far enough. */
  readonly foreseenFall?: Node;
}
