/** The three ways from an ensemble to one first decision (Arsenault and Côté 2019, section 3.3). */
import { range, sum } from '../../base/arrays.ts';
import { memberAtShare, weightedMean } from '../../inflows/ensembles.ts';
import { evaluateExpression, type Expression, type Solver } from '../../numerics/linear-programming.ts';
import { solveMaster, type Cut, type Master, type MasterSolution } from './master.ts';
import { monetaryCost, solveMembers, type Basis, type MemberBatch, type MemberSolution } from './members.ts';
import type { Programme } from './programme.ts';
import { decidesForAll, type Method } from './requests.ts';

/** A programme, and the members that it is solved for. */
export interface Fan {
  readonly programme: Programme;
  readonly inflows: readonly Float64Array[];
  readonly weights: readonly number[];
  /** Of each member, over the horizon. */
  readonly volumes: readonly number[];
}

/** Where a fan's programmes are solved: in this thread, or across workers. */
export interface Solvers {
  members(batch: MemberBatch): Promise<MemberSolution[]>;
  master(master: Master): Promise<MasterSolution>;
}

export function solversHere(solver: Solver, { programme }: Fan): Solvers {
  return {
    members: (batch) => Promise.resolve(solveMembers(solver, programme, batch)),
    master: (master) => Promise.resolve(solveMaster(solver, programme, master)),
  };
}

export interface Choice {
  /** The release of each reservoir, and then the flow of each pump. */
  readonly flows: readonly number[];
  readonly power: number;
  /** The storages that the programme expects them to leave. */
  readonly ends: readonly number[];
  /** The optimum of the programme that the decision comes from. */
  readonly cost: number;
  /** The member whose decision it is. */
  readonly member?: number;
  readonly rounds?: number;
  /** The decomposition ran out of rounds, and this is the best that it had found. */
  readonly isUnproven?: boolean;
}

/** Batches do not depend on the number of workers, so neither does the result. */
const BATCH = 10;

/** Members of like volume are solved together, so that each starts from a basis near its own. */
export async function solveFan(
  solvers: Solvers,
  fan: Fan,
  after?: Float64Array,
  bases: readonly (Basis | undefined)[] = [],
  start?: Basis,
): Promise<MemberSolution[]> {
  const order = range(fan.inflows.length).sort((a, b) => fan.volumes[a] - fan.volumes[b]);
  const batches = range(Math.ceil(order.length / BATCH)).map((batch) =>
    order.slice(batch * BATCH, (batch + 1) * BATCH),
  );
  const solved = await Promise.all(
    batches.map((batch) =>
      solvers.members({
        after,
        members: batch.map((member, place) => ({
          inflows: fan.inflows[member],
          basis: bases[member] ?? (place === 0 ? start : undefined),
        })),
      }),
    ),
  );
  const solutions = solved.flat();
  return order.map((_, member) => solutions[order.indexOf(member)]);
}

function readChoice({ steps: [{ decisions, power, ends }] }: Programme, first: Float64Array, cost: number): Choice {
  return {
    flows: decisions.map((decision) => Math.max(0, evaluateExpression(decision, first))),
    power: evaluateExpression(power, first),
    ends: ends.map((column) => first[column]),
    cost,
  };
}

/** The relative optimality gap. Much tighter than the cost needs, since one step's decision moves the cost little. */
const GAP = 1e-6;
const MOST_ROUNDS = 50;

/** The members must share their first step's inflow. It starts from the decision for their mean. */
async function uniqueDecision(solvers: Solvers, fan: Fan): Promise<Choice> {
  const { programme, weights } = fan;
  const inflows = weightedMean(fan.inflows, weights);
  let [{ first }] = await solvers.members({ members: [{ inflows }] });
  const [{ basis: start }] = await solvers.members({ members: [{ inflows }], after: first });
  const expected = (values: number[]): number => sum(values.map((value, member) => value * weights[member]));
  const cuts: Cut[] = [];
  let best = { objective: Infinity, first, cost: NaN };
  let solutions: MemberSolution[] = [];
  for (let rounds = 1; ; rounds++) {
    const trial = first;
    solutions = await solveFan(
      solvers,
      fan,
      trial,
      solutions.map(({ basis }) => basis),
      start,
    );
    const objective =
      sum(trial.map((value, column) => value * programme.problem.cost[column])) +
      expected(solutions.map((each) => each.objective));
    if (objective < best.objective)
      best = {
        objective,
        first: trial,
        cost: monetaryCost(programme, trial) + expected(solutions.map(({ cost }) => cost)),
      };
    solutions.forEach((solution, member) => {
      const slopes: Expression = [...solution.gradient.entries()].filter(([, slope]) => slope !== 0);
      cuts.push({ member, height: solution.objective - evaluateExpression(slopes, trial), slopes });
    });
    const master = await solvers.master({ inflows, weights, cuts });
    const isProven = best.objective - master.bound <= GAP * Math.max(1, Math.abs(best.objective));
    if (isProven || rounds === MOST_ROUNDS) {
      return { ...readChoice(programme, best.first, best.cost), rounds, isUnproven: !isProven };
    }
    first = master.first;
  }
}

export async function chooseFirstStep(solvers: Solvers, fan: Fan, method: Method, percentile: number): Promise<Choice> {
  const { programme, weights } = fan;
  if (decidesForAll(method)) return uniqueDecision(solvers, fan);
  if (method === 'median-scenario') {
    const member = memberAtShare(fan.volumes, weights, percentile / 100);
    const [{ first, cost }] = await solvers.members({ members: [{ inflows: fan.inflows[member] }] });
    return { ...readChoice(programme, first, cost), member };
  }
  const solutions = await solveFan(solvers, fan);
  // Members that release the same but for rounding are taken in the order of their volumes.
  const drawdowns = solutions.map(
    ({ first }, member) =>
      Math.round(1e4 * evaluateExpression(programme.drawdown, first)) +
      fan.volumes.filter((volume) => volume < fan.volumes[member]).length / weights.length,
  );
  const member = memberAtShare(drawdowns, weights, percentile / 100);
  return { ...readChoice(programme, solutions[member].first, solutions[member].cost), member };
}
