/** Ensemble Forecast Operations (Delaney et al., 2020). */
import { toDigits } from '../../../base/arrays.ts';
import { describeTick, type AnySeries } from '../../../base/series.ts';
import { stepLengths, type Timeline } from '../../../base/time.ts';
import { DAY_VOLUME, plural } from '../../../base/units.ts';
import { field, optional, preset } from '../../schema/fields.ts';
import { variableOf } from '../../schema/values.ts';
import { remember } from '../../scope/clock.ts';
import type { Directive, Reason } from '../../scope/scope.ts';
import { askedRelease, roleByLimit } from '../constraint.ts';
import { defineRule } from '../definition.ts';
import { rankVolumes, type RankedVolumes } from '../ranked-volumes.ts';

const MORE = { section: 'More settings' };
const LONGEST_LEAD = 60;
/** So that 15 % of 40 members is 6, however the share was worked out. */
const ROUNDING = 1e-9;

/** A step is built in several passes, which share one ranking. */
const rankings = new WeakMap<Timeline, Map<string, RankedVolumes>>();

function describeDecision(archive: AnySeries, { timeZone }: Timeline): Reason['tell'] {
  return ([issue, members, storage, lead, allowed, volume], words) => {
    if (issue < 0) return undefined;
    const issued = describeTick(archive, archive.forecasts?.[issue].issued ?? NaN, timeZone);
    const [opening, top] = [`In the forecast issued ${issued},`, words.volume(storage)];
    if (lead === 0) return `${opening} no lead takes more members above ${top} than is tolerated.`;
    const tolerated = `${allowed === 0 ? 'none' : allowed} of the ${plural(members, 'member')} may end above ${top}`;
    const next = allowed === 0 ? 'the wettest' : 'the next wettest';
    return `${opening} the lead of ${plural(lead, 'day')} needs most: there ${tolerated}, and ${next} brings ${words.volume(volume)}.`;
  };
}

export const forecastRelease = defineRule({
  kind: 'forecast-release',
  title: 'Release ahead of a forecast',
  group: 'Releases',
  help: 'Makes room for what an ensemble forecast may bring, and keeps the water when it brings little. It belongs just above the guide curve, which then governs on dates with no forecast.',
  method:
    'Take the newest forecast that covers the step. For each lead in days, add up each member’s inflow from now to that lead, and set aside the wettest members, as many as the tolerance allows, rounded down. Add the largest volume left to the present storage, take off the storage not to be passed, and divide by the lead. Release the greatest of these flows, or nothing if all are negative.',
  belongsAboveLast: true,
  fields: {
    limit: preset(field.choice('Limit', { exactly: 'exactly', atLeast: 'at least' }), 'exactly'),
    forecast: field.archive('Forecasts', 'flow', {
      help: 'An archive of forecasts of the lake’s whole inflow, with their dates of issue.',
    }),
    storage: field.amount('Storage not to be passed', 'volume', { min: 0 }),
    safeDays: preset(field.value('Lead with no risk', 'days', { min: 0, max: LONGEST_LEAD }), 4),
    riskPerDay: preset(field.value('Rise in tolerance each day', 'fraction', { min: 0, max: 1 }), 0.03),
    tolerances: field.list(
      'Other tolerances',
      'tolerance',
      {
        lead: field.number('Lead in days', 'number', { min: 1, max: LONGEST_LEAD, whole: true }),
        risk: field.value('Share of the members', 'fraction', { min: 0, max: 1 }),
      },
      () => ({ lead: 7, risk: 0.1 }),
      { help: 'Each takes the place of the straight line at its own lead.', ...MORE },
    ),
    longestLead: optional(
      field.number('Longest lead in days', 'number', { min: 1, max: LONGEST_LEAD, whole: true, ...MORE }),
      `all, up to ${LONGEST_LEAD}`,
    ),
    currentFor: preset(
      field.number('An issue serves for', 'days', {
        min: 0,
        aboveMin: true,
        help: 'From its first value, unless a newer one comes.',
        ...MORE,
      }),
      1,
    ),
  },
  sentence:
    'Release {limit} what keeps the members of {forecast} under {storage}: all of them for {safeDays}, and {riskPerDay} fewer for each day after.',
  role: roleByLimit,
  constraints: ({ reservoir, limit }) => [askedRelease(reservoir, limit)],
  create: ({ reservoir: { fullLevel }, geometry }) => ({
    forecast: '',
    storage: toDigits(geometry.storageAt(typeof fullLevel === 'number' ? fullLevel : geometry.topLevel), 3),
  }),
  check({ tolerances }) {
    const twice = tolerances.find(({ lead }, index) => tolerances.findIndex((other) => other.lead === lead) < index);
    return twice && `The lead of ${plural(twice.lead, 'day')} has two tolerances.`;
  },
  whyIdle: () => 'there is no current forecast for this date, so the rules beneath it govern',
  direct(rule, pool, scope): Directive {
    const { graph, timeline } = scope;
    const { forecast, currentFor, longestLead = LONGEST_LEAD } = rule;
    const archive = scope.archive(forecast);
    const known = rankings.get(timeline) ?? new Map<string, RankedVolumes>();
    rankings.set(timeline, known);
    const ranked = remember(known, JSON.stringify([forecast, currentFor, longestLead]), () =>
      rankVolumes(archive, timeline, currentFor, longestLead),
    );
    const [offset, members, issue] = [ranked.offsets, ranked.memberCounts, ranked.issues].map((each) =>
      graph.input(each),
    );
    const storage = scope.amount(rule.storage, 'volume');
    const excess = graph.subtract(pool.storage, storage);
    // A release is held for the whole step, so what a nearer lead needs is spread over it.
    const isLong = stepLengths(scope.step)[0] > 1;

    let value = graph.node(0);
    let decisive = [value, value, value];
    for (let lead = 1; lead <= ranked.leads; lead++) {
      const own = rule.tolerances.find((each) => each.lead === lead);
      const risk = own
        ? scope.value(own.risk)
        : graph.multiply(scope.value(rule.riskPerDay), graph.excess(lead, scope.value(rule.safeDays)));
      const allowed = graph.unary('floor', graph.add(graph.multiply(graph.clamp(risk, 0, 1), members), ROUNDING));
      const volume = graph.gather(ranked.volumes, graph.add(offset, graph.add(allowed, (lead - 1) * ranked.width)));
      const needed = graph.per(
        graph.add(excess, volume),
        graph.multiply(isLong ? graph.max(scope.days, lead) : lead, DAY_VOLUME),
      );
      const needsMore = graph.less(value, needed);
      decisive = [lead, allowed, volume].map((figure, at) => graph.select(needsMore, figure, decisive[at]));
      value = graph.max(value, needed);
    }

    const hasForecast = graph.lessOrEqual(0, issue);
    return {
      limit: rule.limit,
      measure: 'flow',
      value,
      holds: hasForecast,
      aim: { of: variableOf(pool.reservoir.name, 'outflow'), limit: 'atLeast', target: value },
      reason: { figures: [issue, members, storage, ...decisive], tell: describeDecision(archive, timeline) },
      notices: [
        {
          happens: graph.not(hasForecast),
          describe: (when) =>
            `“${archive.name}” has no current forecast ${when}. The rules beneath this one govern then.`,
        },
        {
          happens: graph.and(hasForecast, graph.truth(isLong)),
          describe: () =>
            'It reads one forecast a step, at its start, and misses those issued within it. Use a step of a day or less.',
        },
      ],
    };
  },
});
