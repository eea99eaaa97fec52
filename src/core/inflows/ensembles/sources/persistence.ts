/** The last resort of a joined outlook, where the record has no earlier year: the latest flow, ever less certain. */
import { range } from '../../../base/arrays.ts';
import type { Series } from '../../../base/series.ts';
import { isoDate } from '../../../base/time.ts';
import { isScalable } from '../ensemble.ts';
import { latestMeasured } from '../known.ts';
import type { Source } from '../source.ts';
import { FEWEST_WIDENED, usualErrors, USUAL_ERRORS_IN_WORDS, widened } from '../widening.ts';

export function persistenceSource(flow: Series): Source {
  const { name, quantity } = flow;
  return {
    answer({ first, last, record, caveats }) {
      const latest = latestMeasured(record.known(flow), first);
      if (!latest)
        return (standIn) => {
          const text = `“${name}” has no value shortly before ${isoDate(first)}, so it is forecast by ${standIn}.`;
          return [{ topic: `no latest flow ${name}`, text }];
        };
      const steady = new Float64Array(last - first + 1).fill(latest.value);
      const isWidened = isScalable({ quantity });
      const text = `“${name}” is held at its value of ${isoDate(latest.day)}${isWidened ? `, with ${USUAL_ERRORS_IN_WORDS}` : ''}. That foresees no flood and no season: import a forecast or a longer record.`;
      caveats.push({ topic: `persistence ${name}`, text });
      const copies = range(FEWEST_WIDENED).map(() => steady);
      const members = isWidened ? widened(copies, usualErrors(steady.length, first - latest.day - 1)) : [steady];
      const given: Series = { ...flow, step: 'day', start: first, members, memberNames: undefined };
      return { origin: { source: 'persistence' }, given };
    },
  };
}
