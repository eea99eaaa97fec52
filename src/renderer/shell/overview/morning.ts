/** The log's latest morning as the Overview draws it: the levels that were read, and the flows that were ordered. */
import { sum } from '../../../core/base/arrays.ts';
import { calendarIn } from '../../../core/base/time.ts';
import { createNetwork, findLake, ofKind, stableId, type Model, type Variable } from '../../../core/engine/model.ts';
import { amendedValue, isWithdrawn, type LogEntry, type MorningSheet } from '../../../core/studies/operation/index.ts';
import { api } from '../../ui/api/client.ts';
import { listLinks } from '../../workbench/network/schematic.ts';
import { zonesOnDay } from '../../workbench/network/section.ts';
import type { Moment } from './moment.ts';

export interface LoggedMorning {
  readonly entry: LogEntry;
  readonly morning: MorningSheet;
}

/** So many withdrawn entries in a row are looked past. */
const LOOKED_AT = 20;

export async function latestMorning(): Promise<LoggedMorning | undefined> {
  const { entries } = await api.call('log.list', { last: LOOKED_AT });
  const latest = entries.findLast((entry) => !isWithdrawn(entry));
  return latest && api.call('log.open', { entry: latest.number });
}

function damMoment(model: Model, name: string, id: string, { entry, morning }: LoggedMorning): Moment {
  const network = createNetwork(model.elements);
  const lake = findLake(model, name);
  const read = morning.readings.reservoirs.find((each) => each.id === id);
  const level = amendedValue(entry, id, 'level') ?? read?.level;
  // An amendment gives a release, and not how the plants and outlets shared it.
  const isAmended = amendedValue(entry, id, 'ordered') !== undefined;
  const setting = isAmended ? undefined : morning.order.dams.find((dam) => dam.id === id)?.settings.at(0);
  const plants = network.plantsOn(name).flatMap((plant) => {
    const ordered = setting?.plants.find((each) => each.name === plant.name);
    return ordered ? { ...ordered, to: network.destinationOf(plant) } : [];
  });
  const elsewhere = (lake?.reservoir.outlets ?? []).flatMap(({ name: outlet, to }) => {
    const flow = setting?.outlets.find((each) => each.name === outlet)?.flow;
    return to !== undefined && to !== lake?.reservoir.to && flow !== undefined ? { from: name, to, values: flow } : [];
  });
  // Of all the order's plants, since one may have been renamed since.
  const passed = sum([...(setting?.plants ?? []).map(({ flow }) => flow), ...elsewhere.map(({ values }) => values)]);
  const known = (element: string, variable: Variable, values: number | undefined): Moment['variables'] =>
    values === undefined ? [] : [{ element, variable, values }];
  return {
    variables: [
      ...known(name, 'level', lake && level),
      ...known(name, 'outflow', setting?.outflow),
      ...plants.flatMap((plant) => known(plant.name, 'power', plant.power)),
    ],
    zones: zonesOnDay(model, name, calendarIn(morning.timeZone).dayAt(morning.time)).map((zone) => ({
      element: name,
      name: zone.name,
      values: zone.level,
    })),
    links: [
      ...plants.flatMap((plant) => [
        { from: name, to: plant.name, values: plant.flow },
        { from: plant.name, to: plant.to, values: plant.flow },
      ]),
      ...elsewhere,
      ...(setting ? [{ from: name, to: lake?.reservoir.to, values: Math.max(0, setting.outflow - passed) }] : []),
    ],
    limits: [],
  };
}

/** The log knows no flow but the dams', so the other links are drawn without one. */
export function morningMoment(model: Model, logged: LoggedMorning): Moment {
  const dams = ofKind(model.elements, 'reservoir').map((lake) => damMoment(model, lake.name, stableId(lake), logged));
  const links = dams.flatMap((dam) => dam.links);
  const others = listLinks(model.elements).filter(
    ({ from, to }) => !links.some((link) => link.from === from && link.to === to),
  );
  return {
    variables: dams.flatMap(({ variables }) => variables),
    zones: dams.flatMap(({ zones }) => zones),
    links: [...links, ...others.map(({ from, to }) => ({ from, to, values: NaN }))],
    limits: [],
  };
}
