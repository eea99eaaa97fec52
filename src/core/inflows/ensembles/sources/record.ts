/** Sources of one member, which is the series itself. */
import type { Series } from '../../../base/series.ts';
import type { Source } from '../source.ts';

/** Perfect foresight. */
export function recordSource(flow: Series): Source {
  return { answer: () => ({ origin: { source: 'record' }, given: flow }) };
}

/** A series that the project lists as known ahead needs no forecast on the mornings that it covers. */
export function scheduleSource(flow: Series): Source {
  return {
    answer: ({ record }) =>
      record.isSchedule(flow) && record.newestIssue([flow])
        ? { origin: { source: 'schedule' }, given: record.known(flow) }
        : () => [],
  };
}
