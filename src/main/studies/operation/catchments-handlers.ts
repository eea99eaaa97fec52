import { InputError, refuseProblems } from '../../../core/base/errors.ts';
import { findByName, isTimed, nameKey } from '../../../core/base/series.ts';
import { stepLengths, toDay } from '../../../core/base/time.ts';
import {
  catchmentSchema,
  checkStructure,
  choose,
  dailySeries,
  nameSchema,
  seriesToForecast,
  dispatchSettings,
  type Catchment,
  type Model,
} from '../../../core/engine/model.ts';
import { calibrationOptionsSchema, simulateFlow } from '../../../core/inflows/catchments.ts';
import {
  calibrationStudy,
  verificationRequestSchema,
  verificationStudy,
} from '../../../core/studies/operation/index.ts';
import { handler, job } from '../../api/handler.ts';
import { share } from '../../jobs/shared.ts';
import { forecastsForSource, learnedFingerprint } from '../../workbench/learned/trained.ts';
import { saveResult } from '../../workbench/results/saved.ts';
import { withTrainedModels, type Snapshot } from './water-values.ts';
import { atLeastADay } from '../../../core/studies/daily.ts';

/** Refuses faults in the catchments alone: the rest of the project may be unfinished. */
function checkedCatchments({ model, series }: Snapshot): Catchment[] {
  const { problems } = checkStructure(model, series);
  const own = problems.filter(
    ({ path = [] }) => path[0] === 'dispatch' && (path[1] === 'catchments' || path[1] === 'forecasts'),
  );
  refuseProblems(own.map((problem) => ({ ...problem, warning: false })));
  return dispatchSettings(model).catchments;
}

/** In place of the flow's own, if it has one. */
export function withCatchment(model: Model, catchment: Catchment): Model {
  const settings = dispatchSettings(model);
  const at = settings.catchments.findIndex(({ flow }) => nameKey(flow) === nameKey(catchment.flow));
  const catchments = at < 0 ? [...settings.catchments, catchment] : settings.catchments.with(at, catchment);
  return { ...model, dispatch: { ...settings, catchments } };
}

function checkedCatchment(snapshot: Snapshot, flow: string | undefined): Catchment {
  const named = checkedCatchments(snapshot).map((catchment) => ({ name: catchment.flow, catchment }));
  if (named.length === 0)
    throw new InputError('The project has no catchment. Add one on the Optimiser screen, under Catchments.');
  return choose(named, flow ?? named[0].name, 'catchment').catchment;
}

export const savedVerification = withTrainedModels(verificationStudy, (contents, { flow }) => [
  choose(dailySeries(contents), flow, 'flow'),
]);

const flowSchema = verificationRequestSchema.pick({ flow: true });

export const catchmentHandlers = {
  /** Leaves the model as it is: the caller may adopt the catchment that it gives. */
  'dispatch.calibrate': job(
    'Calibrating',
    calibrationOptionsSchema.extend({ flow: nameSchema.optional(), catchment: catchmentSchema.optional() }),
    async ({ catchment: given, ...options }, context) => {
      const { series } = context.project;
      const model = given ? withCatchment(context.project.model, given) : context.project.model;
      const catchment = checkedCatchment({ model, series }, options.flow);
      const input = { model: share(model), series: share(series), catchment, options };
      const result = await context.workers(1).run('dispatch.calibrate', input, context.progress);
      return {
        ...result,
        provenance: saveResult(context.project, calibrationStudy, result, { model, series }, [catchment.flow]),
      };
    },
  ),

  /** Puts the model's flow in place of the measured one, which makes the model perfect, as in the paper's test bed. */
  'dispatch.useModelledFlow': handler(flowSchema, ({ flow }, { project }) => {
    const catchment = checkedCatchment(project, flow);
    const measured = findByName(project.series, catchment.flow);
    if (measured && isTimed(measured)) {
      throw new InputError(
        `“${measured.name}” has times of day, and the model’s flow is daily, so it cannot take its place. Nothing was changed.`,
      );
    }
    const modelled = simulateFlow(catchment, dailySeries(project));
    project.edit({
      label: `Replace ${catchment.flow} with the model’s flow`,
      series: project.series.map((each) => (each === measured ? { ...modelled, name: each.name } : each)),
    });
  }),

  'dispatch.verify': job('Verifying the forecasts', verificationRequestSchema, async (request, context) => {
    const { model, series } = context.project;
    const daily = dailySeries({ model, series });
    const modelled = checkedCatchments(context.project).flatMap(({ flow }) => findByName(daily, flow) ?? []);
    const flows = [...new Set([...seriesToForecast(model, daily), ...modelled])];
    if (flows.length === 0) throw new InputError('No series feeds an inflow, so there is nothing to forecast.');
    const flow = choose(flows, request.flow ?? flows[0].name, 'forecast flow');
    const days =
      request.days ?? Math.min(365, dispatchSettings(model).horizon * stepLengths(atLeastADay(model.step))[1]);
    const [first, last] = [request.from, request.to].map((date) => (date ? toDay(date) : undefined));
    const { learned } = forecastsForSource(context.project, () => [flow], request.source);
    const input = {
      model: share(model),
      series: share(series),
      learned: learned && share(learned),
      flow: flow.name,
      plan: { ...request, first, last, days },
    };
    const scores = await context.workers(1).run('dispatch.verify', input, context.progress);
    const of = { flow: flow.name, quantity: flow.quantity };
    const result = { ...of, learned: learnedFingerprint({ learned }), scores };
    return {
      ...of,
      ...scores,
      provenance: saveResult(context.project, verificationStudy, result, { model, series }, [flow.name]),
    };
  }),
};
