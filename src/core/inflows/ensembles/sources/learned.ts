/**
 * A learned forecast, with the errors that it made on the earlier mornings most like this one. A member takes all its
 * leads' errors from one morning, so that they persist from lead to lead as the model's own do.
 */
import { extent, sum } from '../../../base/arrays.ts';
import type { Series } from '../../../base/series.ts';
import { isoDate, type Day } from '../../../base/time.ts';
import { plural } from '../../../base/units.ts';
import { observedValues } from '../../../numerics/statistics.ts';
import { firstUnmeasured } from '../known.ts';
import type { ForecastInputs, Source } from '../source.ts';
import { logOffset } from '../synthetic-forecasts.ts';
import { answerFromIssue, refuseForNoIssue } from '../issues.ts';

const MEMBERS = 50;
/** With fewer mornings to choose from, the nearest are not alike. */
const FEWEST_MORNINGS = 180;

/** `forecastOn` gives a morning's forecast by lead, and `known` the flow as it was measured before `issued`. */
function membersByAnalogue(
  known: Series,
  forecastOn: (morning: Day) => number[],
  issued: Day,
): Pick<Series, 'members' | 'memberNames'> | undefined {
  const measured = observedValues(known, 0).subarray(0, issued - known.start);
  const [offset, floor] = [logOffset(measured), Math.min(extent(measured)[0], 0)];
  const today = forecastOn(issued);
  const logSize = (flow: number): number => Math.asinh(flow / offset);
  const [sizes, lastSize] = [today.map(logSize), logSize(measured[issued - 1 - known.start])];
  const nearest: { at: number; distance: number }[] = [];
  let mornings = 0;
  // A study asks on thousands of mornings, so this loop keeps only the nearest, and leaves a far one early.
  for (let at = 0; at + today.length <= measured.length; at++) {
    const farthest = nearest.length < MEMBERS ? Infinity : nearest[MEMBERS - 1].distance;
    // The last flow tells a rising river from a falling one with the same forecast.
    const ofLastFlow = (logSize(measured[at - 1]) - lastSize) ** 2 || 0;
    if (ofLastFlow > farthest && mornings >= FEWEST_MORNINGS) continue;
    const forecast = forecastOn(known.start + at);
    if (forecast.some((flow, lead) => Number.isNaN(measured[at + lead] - flow))) continue;
    mornings++;
    const distance = ofLastFlow + sum(forecast.map((flow, lead) => (logSize(flow) - sizes[lead]) ** 2));
    if (distance >= farthest) continue;
    nearest.splice(nearest.findLastIndex((each) => each.distance <= distance) + 1, 0, { at, distance });
    nearest.splice(MEMBERS);
  }
  if (mornings < FEWEST_MORNINGS) return undefined;
  const analogues = nearest
    .map(({ at }) => {
      const forecast = forecastOn(known.start + at);
      // An error grows with the flow, so a flood beyond the record gets errors beyond it too.
      const flows = Float64Array.from(today, (flow, lead) => {
        const error = measured[at + lead] - forecast[lead];
        return Math.max(floor, flow + (error * (Math.abs(flow) + offset)) / (Math.abs(forecast[lead]) + offset));
      });
      return { day: known.start + at, flows };
    })
    .sort((a, b) => sum(a.flows) - sum(b.flows));
  return { members: analogues.map(({ flows }) => flows), memberNames: analogues.map(({ day }) => isoDate(day)) };
}

export function learnedSource(flow: Series, { learned = [], series: stored }: ForecastInputs): Source | undefined {
  const model = learned.find(({ target }) => target === flow.name);
  if (!model) return undefined;
  const { label: name, trainedTo, leads } = model;
  const [{ start, values }] = leads;
  const last = start + values.length - 1;
  const forecastOn = (morning: Day): number[] => leads.map((lead) => lead.values[morning - start] ?? NaN);
  const inputs = stored.filter((each) => model.inputs.includes(each.name));
  // A morning's forecast reads the day before, whose mean may wait for a reading after midnight.
  const newestIssue = (morning: Day): Day =>
    Math.min(morning, last, ...inputs.map((each) => firstUnmeasured(each, morning)));
  const reach = (morning: Day): number =>
    newestIssue(morning) < start ? 0 : Math.max(0, leads.length - (morning - newestIssue(morning)));
  return {
    issues: { names: [name], span: [start, last], reach },
    answer(question) {
      const { first, record, caveats } = question;
      if (reach(first) === 0) return refuseForNoIssue(flow, [name], first);
      const issued = newestIssue(first);
      const members = membersByAnalogue(record.known(flow), forecastOn, issued);
      if (!members)
        return (standIn) => {
          const text = `“${name}” has errors from under ${plural(FEWEST_MORNINGS, 'morning')} before ${isoDate(first)}, so “${flow.name}” is forecast by ${standIn}.`;
          return [{ topic: `few errors ${flow.name}`, text }];
        };
      if (leads.some(({ standIns }) => standIns.includes(issued - start))) {
        const text = `An input of “${name}” is missing on ${isoDate(issued - 1)}, so the last flow of “${flow.name}”, fading to the seasonal mean, stands in.`;
        caveats.push({ topic: `missing input ${flow.name}`, text });
      }
      if (model.isRevised) {
        const text = `“${flow.name}” or a driver has been revised since “${name}” was trained. After a large change, compare the models again on the Forecasts screen.`;
        caveats.push({ topic: `revised ${flow.name}`, text });
      }
      // A joined outlook pairs its members itself.
      if (learned.length > 1 && question.source !== 'joined') {
        const text = 'The members of learned forecasts are paired from dry to wet, as if those flows erred together.';
        caveats.push({ topic: 'ranked', text });
      }
      const series = { ...flow, ...members, name, start: issued };
      return answerFromIssue('learned', { issued, series, isTrainedOnLater: issued <= trainedTo }, question);
    },
  };
}
