import { describeInstant } from '../../../base/time.ts';
import { periodAroundFlood } from '../../../engine/floods.ts';
import { choose, listSubjects, ofKind, seriesOfInflow, seriesReadBy } from '../../../engine/model.ts';
import { defineStudy } from '../../study.ts';
import { ownModel, READS, zoneIfAny } from '../../subject.ts';
import { resolveFlood } from './request.ts';
import { floodResultSchema } from './result.ts';
import { floodTables } from './tables.ts';

export const floodStudy = defineStudy({
  kind: 'floods.routing',
  title: 'Flood',
  schema: floodResultSchema,
  keyedBy: ['flood', 'scenario'],
  names: { flood: 'flood' },
  subject(contents, { flood: name, scenario, start, end, step }) {
    const { model, flood } = resolveFlood(contents, { flood: name, scenario });
    const chosen = scenario === undefined ? undefined : choose(contents.model.scenarios, scenario, 'scenario');
    const running = listSubjects(model).filter(({ idle, path }) => !idle && path[0] !== 'objectives');
    const [from, to] = [start, end].map((instant) => describeInstant(instant, model.timeZone));
    const inflowSets = contents.model.inflowSets.filter((each) => each.name === chosen?.inflows);
    const replaced = ofKind(model.elements, 'inflow')
      .filter((inflow) => flood.hydrographs.some((each) => each.inflow === inflow.name))
      .map((inflow) => seriesOfInflow({ model, series: contents.series }, inflow));
    const around = periodAroundFlood(model, flood);
    return {
      periods: around && [{ ...around, step }],
      model: { ...ownModel(model), inflowSets, step, floods: [flood] },
      scenario: chosen,
      dates: { from, to },
      series: seriesReadBy(running, model, contents.series).filter(({ name }) => !replaced.includes(name)),
    };
  },
  reads: {
    flood: ({ model }) => [model.floods, ...zoneIfAny(model)],
    system: READS.system,
    rules: READS.rules,
    'starting storages': ({ periods = [] }) => periods.flatMap(({ storages }) => storages),
    series: READS.series,
  },
  tables: (result, { model }) => floodTables(result, model.timeZone),
  section: ({ notes, warnings }) => ({ notices: warnings, paragraphs: notes }),
});
