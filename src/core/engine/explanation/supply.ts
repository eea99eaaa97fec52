/** Why a user got what it did in one step. */
import { required } from '../../base/errors.ts';
import { formatQuantity, quotedNames } from '../../base/units.ts';
import type { Node } from '../../numerics/kernel.ts';
import type { Wording } from '../model/sentences.ts';
import { FLOW_TOLERANCE } from '../physics/release.ts';
import { middleDay } from '../physics/service.ts';
import type { Diversion } from '../schema/elements/index.ts';
import { describeOutOfService } from '../schema/service.ts';
import { intakeLevel, standing } from '../schema/users.ts';
import { variableOf } from '../schema/values.ts';
import { allProbes, mapProbe, namedProbes, stepsProbe, type Probe } from '../scope/probe.ts';
import type { System } from '../simulation/system.ts';
import { lakeOfIntake } from '../users/trial.ts';

export interface SupplyAccount {
  readonly user: string;
  readonly demand: number;
  readonly delivered: number;
  readonly headline: string;
  /** The parts of the shortage, which add up to it. */
  readonly causes: readonly {
    readonly cause: 'licence' | 'intake' | 'river' | 'priority';
    readonly flow: number;
    readonly text: string;
  }[];
}

export function supplyProbe(system: System, user: Diversion, step: number, { units }: Wording): Probe<SupplyAccount> {
  const { scope } = system;
  const { graph } = scope;
  const { calls, ...allotment } = required(system.allotments.get(user.name), `user ${user.name}`);
  const at = (node: Node): Probe<number> => mapProbe(stepsProbe(node), (values) => values[step]);
  const flow = (value: number): string => formatQuantity(value, 'flow', units);
  const volume = (value: number): string => formatQuantity(value, 'volume', units);
  const lake = lakeOfIntake(scope.network, user);
  const outOfService = describeOutOfService(user, middleDay(scope.timeline, step));
  const figures = namedProbes({
    demand: at(allotment.demand),
    licensed: at(allotment.licensed),
    reachable: at(allotment.reachable),
    delivered: at(allotment.delivered),
    inflow: at(scope.signal(variableOf(user.name, 'inflow'))),
    licence: at(scope.value(user.licence ?? 0)),
    used: at(system.licences.get(user.name)?.used ?? graph.node(0)),
    binding: allProbes(calls.map(({ binds }) => at(graph.select(binds, 1, 0)))),
  });

  return mapProbe(figures, ({ demand, licensed, reachable, delivered, inflow, licence, used, binding }) => {
    const span = user.licenceWindow === undefined ? 'in its year' : 'within its window';
    const callers = (rank: string): string[] =>
      calls.flatMap((call, index) => (binding[index] && standing(call.user, user) === rank ? call.user.name : []));
    const [seniors, equals] = [callers('senior'), callers('equal')];
    const rights = [
      ...(seniors.length > 0
        ? [`left for the senior ${seniors.length > 1 ? 'users' : 'user'} ${quotedNames(seniors)}`]
        : []),
      ...(equals.length > 0 ? [`shared in proportion with ${quotedNames(equals)}`] : []),
    ];
    const level = lake && formatQuantity(intakeLevel(user, lake), 'level', units);
    const mustLeave = inflow > reachable + FLOW_TOLERANCE ? `, and ${flow(inflow - reachable)} had to stay in it` : '';
    const parts = [
      [
        'licence',
        demand - licensed,
        `was beyond its licence of ${volume(licence)}, of which it had taken ${volume(used)} ${span}`,
      ],
      lake
        ? ([
            'intake',
            licensed - reachable,
            `was out of reach: “${lake.name}” had no more above the intake, at ${level}`,
          ] as const)
        : (['river', licensed - reachable, `was not there: the river brought ${flow(inflow)}${mustLeave}`] as const),
      ['priority', reachable - delivered, `was ${rights.join(', and ') || 'left for other users'}`],
    ] as const;
    const causes = parts.flatMap(([cause, lacking, words]) =>
      lacking > FLOW_TOLERANCE ? { cause, flow: lacking, text: `${flow(lacking)} ${words}.` } : [],
    );
    const headline =
      outOfService && demand <= FLOW_TOLERANCE
        ? `Took nothing: ${outOfService}.`
        : causes.length > 0
          ? `Got ${flow(delivered)} of a demand of ${flow(demand)}.`
          : `Got its whole demand, ${flow(demand)}.`;
    return { user: user.name, demand, delivered, headline, causes };
  });
}
