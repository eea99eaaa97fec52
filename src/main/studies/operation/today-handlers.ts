import { z } from 'zod';
import { fileSchema } from '../../../core/base/protocol.ts';
import { lastDay } from '../../../core/base/series.ts';
import { civilDate, isoDate, toDay } from '../../../core/base/time.ts';
import { formatQuantity } from '../../../core/base/units.ts';
import { choose, dailySeries, dateSchema, ofKind, seriesToForecast } from '../../../core/engine/model.ts';
import {
  areSameFlows,
  chooseFirstStep,
  decidesForAll,
  namedFlowSchema,
  recommend,
  solveFan,
  startingStates,
  startSchema,
  startWarnings,
  todayRequestSchema,
  todayStudy,
  type Fan,
  type Morning,
  type Outlook,
  type Situation,
  type Solvers,
  type StartingState,
  type TodayRequest,
} from '../../../core/studies/operation/index.ts';
import { handler, job, noInput, workerCountSchema, type Context } from '../../api/handler.ts';
import type { Workers } from '../../jobs/pool.ts';
import { share } from '../../jobs/shared.ts';
import { learnedFingerprint } from '../../workbench/learned/trained.ts';
import { saveResult } from '../../workbench/results/saved.ts';
import type { SharedBasin } from './tasks.ts';
import {
  shareBasin,
  takeSnapshot,
  waterValuesFor,
  withTrainedModels,
  type Snapshot,
  type Valued,
} from './water-values.ts';

export function solversAcross(workers: Workers, fan: Fan): Solvers {
  const programme = share(fan.programme);
  return {
    members: (batch) => workers.run('dispatch.members', { programme, batch }),
    master: (master) => workers.run('dispatch.master', { programme, master }),
  };
}

const requestSchema = todayRequestSchema.extend({ workers: workerCountSchema });

interface Desk {
  readonly workers: Workers;
  readonly basin: SharedBasin;
  readonly snapshot: Snapshot;
  /** The reservoirs and then the pumps, as decisions list them. */
  readonly decided: readonly { readonly name: string }[];
  readonly starts: readonly StartingState[];
  readonly valued?: Valued;
  readonly warnings: readonly string[];
  situation(shareFirstStep: boolean): Promise<Situation>;
}

function morningOf(request: TodayRequest, starts: readonly StartingState[]): Morning {
  const [storages, releases] = [starts.map(({ storage }) => storage), starts.map(({ lastRelease }) => lastRelease)];
  return { ...request, day: toDay(request.date), storages, releases, shareFirstStep: false, catchesUp: true };
}

function warnOfHour({ time = '00:00' }: TodayRequest): string[] {
  return time === '00:00'
    ? []
    : [`The optimiser plans whole days, and takes the levels of ${time} as those of midnight.`];
}

async function openDesk(request: TodayRequest & { workers?: number }, context: Context): Promise<Desk> {
  const snapshot = takeSnapshot(context.project, request);
  const { model, series } = snapshot;
  const [workers, basin, day] = [
    context.workers(request.workers),
    shareBasin(snapshot, request.minimumGeneration),
    toDay(request.date),
  ];
  await workers.run('dispatch.check', basin);
  const starts = startingStates(model, series, day, request.starts, request.lastReleases, request.time);
  const valued =
    request.endValue === 'dynamic'
      ? await waterValuesFor(
          context.project,
          snapshot,
          workers,
          { ...request, year: civilDate(day).year },
          (fraction) => context.progress({ fraction: 0.6 * fraction, message: 'Valuing the stored water…' }),
        )
      : undefined;
  const morning = { ...morningOf(request, starts), waterValues: valued?.values };
  return {
    workers,
    basin,
    snapshot,
    decided: [...ofKind(model.elements, 'reservoir'), ...ofKind(model.elements, 'pump')],
    starts,
    valued,
    warnings: [
      ...(snapshot.warnings ?? []),
      ...startWarnings(model, series, day, starts),
      ...warnOfHour(request),
      ...(valued?.warnings ?? []),
    ],
    situation: (shareFirstStep) =>
      workers.run('dispatch.situation', { ...basin, morning: { ...morning, shareFirstStep } }),
  };
}

async function outlookFor({ workers, basin }: Desk, situation: Situation, flows: readonly number[]): Promise<Outlook> {
  const given = { ...basin, situation: share(situation) };
  const first = await workers.run('dispatch.firstStep', { ...given, flows });
  const later = await solveFan(solversAcross(workers, situation.fan), situation.fan, first.columns);
  return workers.run('dispatch.outlook', { ...given, first, later });
}

export const savedToday = withTrainedModels(todayStudy);

/** A factor this far from 1 was probably meant as a percentage, or as a change. */
const SUSPECT_BIAS = 2;
const MOST_POWER_GAP = 0.03;

export const todayHandlers = {
  /** What a screen needs before anything is asked. */
  'dispatch.record': handler(noInput, (_, { project }) => {
    const flows = seriesToForecast(project.model, dailySeries(project));
    const [first, last] = [Math.max(...flows.map(({ start }) => start)), Math.min(...flows.map(lastDay))];
    return {
      flows: flows.map(({ name }) => name),
      span: flows.length > 0 ? { first: isoDate(first), last: isoDate(last) } : undefined,
    };
  }),
  'dispatch.starts': handler(
    z.object({ date: dateSchema, starts: z.array(startSchema).default([]) }),
    async ({ date, starts }, context) => {
      const snapshot = takeSnapshot(context.project);
      await context.interactive.run('dispatch.check', shareBasin(snapshot, true));
      return startingStates(snapshot.model, snapshot.series, toDay(date), starts);
    },
  ),
  'dispatch.readLevels': handler(z.object({ file: fileSchema, date: dateSchema }), ({ file, date }, context) =>
    context.workers(1).run('dispatch.readLevels', { model: share(context.project.model), file, day: toDay(date) }),
  ),

  'dispatch.today': job('Dispatching', requestSchema, async (request, context) => {
    const desk = await openDesk(request, context);
    const { workers, valued } = desk;
    context.progress({ fraction: 0.6, message: 'Forecasting the inflows…' });
    const shared = await desk.situation(true);
    const { fan } = decidesForAll(request.method) ? shared : await desk.situation(false);
    context.progress({ fraction: 0.7, message: 'Choosing the releases…' });
    const choice = await chooseFirstStep(solversAcross(workers, fan), fan, request.method, request.percentile);
    context.progress({ fraction: 0.85, message: 'Following every member…' });
    const given = { ...desk.basin, situation: share(shared) };
    const candidates = await workers.run('dispatch.candidates', { ...given, flows: choice.flows });
    const { flows, outlook, scores } = await recommend(candidates, (each) => outlookFor(desk, shared, each));
    const briefing = await workers.run('dispatch.briefing', given);
    valued?.keep();
    const warnings = [...desk.warnings, ...briefing.warnings, ...outlook.warnings];
    if (choice.isUnproven)
      warnings.push(
        'The optimiser stopped before it could prove these releases the best. They are the best that it found.',
      );
    if (request.bias >= SUSPECT_BIAS || request.bias <= 1 / SUSPECT_BIAS)
      warnings.push(`The forecast is multiplied by ${request.bias}. A bias of +5 % is the factor 1.05.`);
    if (outlook.curtailed !== undefined && outlook.curtailed > MOST_POWER_GAP * outlook.firstPower + 0.01) {
      const [made, unsold] = [outlook.firstPower, outlook.curtailed].map((power) => formatQuantity(power, 'power'));
      warnings.push(
        `Hold the plants to ${made}, and pass the rest of the release beside the turbines. It would make ${unsold} more, which cannot be sold or only at a loss.`,
      );
    }
    const isAsPlanned = areSameFlows(flows, choice.flows, MOST_POWER_GAP);
    if (
      isAsPlanned &&
      Math.abs(choice.power - outlook.firstPower) > MOST_POWER_GAP * Math.max(Math.abs(choice.power), 1)
    ) {
      const [planned, simulated] = [choice.power, outlook.firstPower].map((power) => formatQuantity(power, 'power'));
      warnings.push(
        `The optimiser expected ${planned} of these releases, and the simulator gives ${simulated}. They may not be the best.`,
      );
    }
    const today = {
      ...briefing,
      starts: desk.starts,
      decisions: desk.decided.map(({ name }, index) => ({
        name,
        flow: outlook.reservoirs.at(index)?.release ?? flows[index],
      })),
      plannedPower: choice.power,
      proposed: choice.flows,
      scores,
      member: choice.member === undefined ? undefined : shared.ensemble.names[choice.member],
      outlook,
      warnings,
    };
    const result = { request: todayRequestSchema.parse(request), learned: learnedFingerprint(desk.snapshot), today };
    return { ...today, provenance: saveResult(context.project, todayStudy, result, desk.snapshot) };
  }),

  /** Why the operating rules would release what they do `on` a date of the outlook. Members count from 1. */
  'dispatch.explain': handler(
    todayRequestSchema.extend({ on: dateSchema, member: z.int().min(1) }),
    ({ on, member, ...request }, { project, interactive }) => {
      const starts = startingStates(
        project.model,
        project.series,
        toDay(request.date),
        request.starts,
        request.lastReleases,
        request.time,
      );
      const basin = shareBasin(takeSnapshot(project, request), request.minimumGeneration);
      return interactive.run('dispatch.explain', { ...basin, morning: morningOf(request, starts), on, member });
    },
  ),

  /** The outlook after a first step of the user's own. A reservoir or a pump that is not named releases nothing. */
  'dispatch.try': job(
    'Trying a release',
    requestSchema.extend({ flows: z.array(namedFlowSchema) }),
    async (request, context) => {
      const desk = await openDesk(request, context);
      const flows = new Map(request.flows.map(({ name, flow }) => [choose(desk.decided, name, 'reservoir'), flow]));
      return outlookFor(
        desk,
        await desk.situation(true),
        desk.decided.map((each) => flows.get(each) ?? 0),
      );
    },
  ),
};
