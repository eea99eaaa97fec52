/** A twin of a reservoir that starts empty and takes the same inflow, beside a run that need not start so. */
import { required } from '../../base/errors.ts';
import type { Node } from '../../numerics/kernel.ts';
import { createDam } from '../physics/dam.ts';
import { fillPool } from '../physics/pool.ts';
import { ofKind, type Reservoir } from '../schema/elements/index.ts';
import { variableOf, type Amount } from '../schema/values.ts';
import { finalProbe, mapProbe, type Probe } from '../scope/probe.ts';
import type { Scope } from '../scope/scope.ts';
import { damStages } from '../schema/stages.ts';
import { inService } from '../physics/service.ts';

export function reservoirIn({ network }: Scope, name: string): Reservoir {
  return required(
    ofKind(network.elements, 'reservoir').find((reservoir) => reservoir.name === name),
    `reservoir ${name}`,
  );
}

export interface FirstFilling {
  /** The part of each step, from 0 to 1, that comes before the lake is first full. */
  readonly share: Node;
  readonly isCompleted: Probe<boolean>;
}

export function firstFilling(scope: Scope, name: string, release: Amount): FirstFilling {
  const { graph } = scope;
  const reservoir = reservoirIn(scope, name);
  const dam = createDam(
    scope,
    { ...damStages(reservoir)[0], inServiceTo: undefined, outlets: [], crestLevel: undefined },
    reservoir.table[0][1],
  );
  const pool = fillPool(scope, dam, [], { inflow: scope.signal(variableOf(name, 'inflow')), pumped: graph.node(0) });
  const released = graph.clamp(scope.amount(release, 'flow'), pool.bypass, pool.releasable);
  const kept = graph.subtract(pool.water, scope.volumeOf(released));

  const room = graph.excess(dam.fullStorage, dam.storage);
  // The filling begins when the dam enters service.
  const isBuilt = inService(scope, reservoir);
  const next = graph.select(graph.and(isBuilt, graph.less(0, room)), graph.min(kept, dam.fullStorage), dam.storage);
  graph.setNext(dam.storage, next);
  const roomLeft = graph.state(1);
  graph.setNext(roomLeft, graph.excess(dam.fullStorage, next));
  return {
    share: graph.select(
      isBuilt,
      graph.min(graph.divide(room, graph.max(graph.subtract(kept, dam.storage), 1e-100)), 1),
      0,
    ),
    isCompleted: mapProbe(finalProbe(roomLeft), (left) => left === 0),
  };
}
