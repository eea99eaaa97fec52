import { describeInstant } from '../../../base/time.ts';
import { choose, listSubjects, seriesReadBy } from '../../../engine/model.ts';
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
    return {
      // The periods give the starting levels that the flood does not.
      periods: model.periods.map((period) => ({ ...period, step })),
      model: { ...ownModel(model), inflowSets, step, floods: [flood] },
      scenario: chosen,
      dates: { from, to },
      series: seriesReadBy(running, model, contents.series),
    };
  },
  reads: {
    flood: ({ model }) => [model.floods, ...zoneIfAny(model)],
    system: READS.system,
    rules: READS.rules,
    'starting storages': ({ periods = [] }) => periods.map(({ start, end, storages }) => [start, end, storages]),
    series: READS.series,
  },
  tables: (result, { model }) => floodTables(result, model.timeZone),
  section: ({ notes, warnings }) => ({ notices: warnings, paragraphs: notes }),
});
