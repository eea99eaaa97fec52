/** What an imported archive of forecasts said at the start of each step. */
import { extent, mean, range } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { firstDayOfStep, lastDay, stepIndex, type Forecast, type Series } from '../../base/series.ts';
import { createTimeline, isoDate, type Day, type Timeline } from '../../base/time.ts';
import { formatNumber, plural } from '../../base/units.ts';
import { choose } from '../../engine/model.ts';
import { createSeriesReader, named } from '../../engine/simulation.ts';
import { daysOfYear, issuesKnownOn, type PairedArchive } from '../../inflows/ensembles.ts';
import { leadOverMembers, perfectLead, type Lead } from './candidates.ts';
import { seriesByStep, siteTimeline, type Site } from './site.ts';

export const isArchive = ({ forecasts, quantity }: Series): boolean =>
  quantity === 'flow' && (forecasts?.length ?? 0) > 0;

export interface ArchiveChoice {
  readonly archive?: string;
  /** Of the members, from 0 to 100. Without one, their mean. */
  readonly percentile?: number;
  /** The record that the archive forecast, if that is not the reservoir's inflow. */
  readonly observed?: string;
}

export function chooseArchive(series: readonly Series[], name: string | undefined): Series {
  const found = name === undefined ? series.find(isArchive) : choose(series, name, 'series');
  if (found && isArchive(found)) return found;
  const what = 'flows with the date on which each forecast was issued';
  throw new InputError(
    found
      ? `“${found.name}” is no forecast archive, which holds ${what}.`
      : `The project has no forecast archive. Import a file of ${what}, or use forecasts of a chosen skill.`,
  );
}

/** The most days from a forecast's issue to its end. */
function longestReach({ step, forecasts = [] }: Series): number {
  return forecasts.reduce(
    (most, { issued, start, members }) => Math.max(most, firstDayOfStep({ step, start }, members[0].length) - issued),
    0,
  );
}

interface ArchiveLeads {
  /** One for each lead. NaN where no forecast reaches. */
  readonly columns: Float64Array[];
  /** For each step, the days from the oldest issue that it used to its first day. */
  readonly ages: Float64Array;
  /** The steps at which a member had a gap, and was left out. */
  readonly shortOfMembers: Set<number>;
}

/** Each lead as the newest forecast that covers it had it, of those issued by the step's first day. */
export function forecastLeads(
  archive: Series,
  timeline: Timeline,
  leads: readonly Lead[],
  percentile?: number,
): ArchiveLeads {
  const { edges, days, count } = timeline;
  const reach = longestReach(archive);
  const horizon = Math.max(...leads.map(({ steps }) => steps));
  const columns = leads.map(() => new Float64Array(count).fill(NaN));
  const [ages, shortOfMembers] = [new Float64Array(count), new Set<number>()];

  function fillFrom({ issued, start, members }: Forecast, step: number): void {
    const indexInIssue = (day: Day): number => stepIndex({ step: archive.step, start }, day);
    const lengths = days.subarray(step, step + horizon);
    const places = range(lengths.length).map((ahead) =>
      range(edges[step + ahead + 1] - edges[step + ahead]).map((day) => indexInIssue(edges[step + ahead] + day)),
    );
    const traces = members.map((values) => places.map((ofStep) => mean(ofStep.map((place) => values[place] ?? NaN))));
    leads.forEach((lead, index) => {
      if (!Number.isNaN(columns[index][step])) return;
      const found = leadOverMembers(lead, lengths, traces, percentile);
      if (found.members === 0) return;
      columns[index][step] = found.value;
      ages[step] = edges[step] - issued;
      if (found.members < members.length) shortOfMembers.add(step);
    });
  }

  for (let step = 0; step < count; step++) {
    for (const issue of issuesKnownOn(archive, edges[step])) {
      if (issue.issued + reach <= edges[step] || !columns.some((column) => Number.isNaN(column[step]))) break;
      fillFrom(issue, step);
    }
  }
  return { columns, ages, shortOfMembers };
}

export function describeSteps(steps: readonly number[], { edges }: Timeline): string {
  return `${plural(steps.length, 'step')}, first on ${isoDate(edges[steps[0]])}`;
}

function notesOnIssues({ name }: Series, { ages, shortOfMembers }: ArchiveLeads, timeline: Timeline): string[] {
  const stale = range(timeline.count).filter((step) => ages[step] > 0);
  return [
    stale.length > 0 &&
      `For ${describeSteps(stale, timeline)}, the forecast of “${name}” is an earlier issue, up to ${plural(extent(ages)[1], 'day')} old.`,
    shortOfMembers.size > 0 &&
      `For ${describeSteps([...shortOfMembers], timeline)}, some members of “${name}” have a gap, and are left out.`,
  ].filter((note) => note !== false);
}

/** A lead that runs past the end of the period has no true value either, so it lacks nothing. */
export function stepsLacking(leads: readonly Lead[], columns: readonly Float64Array[]): number[] {
  const count = columns[0].length;
  return range(count).filter((step) =>
    leads.some(({ steps }, index) => step + steps <= count && Number.isNaN(columns[index][step])),
  );
}

function describeReach(archive: Series): string {
  const { name, forecasts = [] } = archive;
  const [first, last] = [forecasts[0], forecasts[forecasts.length - 1]].map(({ issued }) => isoDate(issued));
  return `The archive “${name}” has forecasts issued from ${first} to ${last}, up to ${longestReach(archive)} days ahead.`;
}

/** The share of the steps that may lack a forecast. They are taken to be as usual. */
const MOST_MISSING = 0.05;

/** The archive's forecasts for a study's own period, and where they are old, partial or missing. */
export function archiveForStudy(
  site: Site,
  archive: Series,
  leads: readonly Lead[],
  percentile?: number,
): { columns: Float64Array[]; notes: string[] } {
  const timeline = siteTimeline(site);
  const found = forecastLeads(archive, timeline, leads, percentile);
  const { columns } = found;
  const missing = stepsLacking(leads, columns);
  if (missing.length <= MOST_MISSING * timeline.count) {
    const gaps =
      missing.length > 0
        ? [
            `The archive has no forecast for ${describeSteps(missing, timeline)}, where the policy expects the usual inflow.`,
          ]
        : [];
    return { columns, notes: [...gaps, ...notesOnIssues(archive, found, timeline)] };
  }
  const horizon = Math.max(...leads.map(({ steps }) => steps));
  throw new InputError(
    `${describeReach(archive)} The study needs one for ${horizon === 1 ? 'the next step' : `${horizon} steps ahead`} at every step from ${isoDate(timeline.first)} to ${isoDate(timeline.last)}, ` +
      `and ${formatNumber(missing.length)} of ${formatNumber(timeline.count)} steps have none, the first on ${isoDate(timeline.edges[missing[0]])}. ` +
      'Choose a period that it covers, look fewer steps ahead, or carry its skill over with synthetic forecasts.',
  );
}

/** The archive's forecasts paired with the measured flows, for resampling its errors. */
export function pairWithRecord(
  site: Site,
  series: readonly Series[],
  choice: ArchiveChoice,
  leads: readonly Lead[],
): { track: PairedArchive; notes: string[] } {
  const archive = chooseArchive(series, choice.archive);
  const record =
    choice.observed === undefined
      ? seriesByStep('inflow', 'flow', site.inflow, siteTimeline(site))
      : choose(series, choice.observed, 'series');
  if (record.quantity !== 'flow') throw new InputError(`“${record.name}” is not a flow.`);
  const timeline =
    choice.observed === undefined
      ? siteTimeline(site)
      : createTimeline(record.start, lastDay(record), site.model.step, site.model.timeZone);
  const [flows] = createSeriesReader([record], [], timeline).read(named(record.name), 'allowed');
  const found = forecastLeads(archive, timeline, leads, choice.percentile);
  const track = {
    days: daysOfYear(timeline),
    observed: leads.map((lead) => perfectLead(lead, timeline.days, flows)),
    forecast: found.columns,
  };
  const paired = range(timeline.count).filter((step) =>
    [...track.observed, ...track.forecast].every((column) => Number.isFinite(column[step])),
  );
  const months = new Set(paired.map((step) => Math.min(11, Math.floor(track.days[step] / 30.5))));
  if (paired.length >= 24 && months.size === 12) {
    const sample = `The errors of “${archive.name}” are learnt from ${describeSteps(paired, timeline)}.`;
    return { track, notes: [sample, ...notesOnIssues(archive, found, timeline)] };
  }
  const what = choice.observed === undefined ? 'the inflow of the study’s period' : `“${record.name}”`;
  throw new InputError(
    `${describeReach(archive)} Only ${paired.length} of them, in ${months.size} months of the year, look far enough ahead and can be compared with ${what}. ` +
      'Learning its errors takes at least 24, and some in every month.',
  );
}
