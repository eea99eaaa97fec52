import { defineStore } from 'pinia';
import { computed, watch } from 'vue';
import { ofKind } from '../../../../core/engine/model.ts';
import {
  describeStaleness,
  hasEntries,
  optimisedFlows,
  planSettings,
  possibleColumns,
  signOrder,
  type MorningSheet,
  type Optimised,
  type PlanColumn,
  type PlanKind,
  type PlannedMorning,
} from '../../../../core/studies/operation/index.ts';
import { api } from '../../../ui/api/client.ts';
import { useRemembered } from '../../../ui/results/saved.ts';
import { useLive } from '../../../ui/stores/calls.ts';
import { useNavigation } from '../../../ui/stores/navigation.ts';
import { useProjectRef } from '../../../ui/stores/project-ref.ts';
import { useProject } from '../../../ui/stores/project.ts';
import { useToday } from '../store.ts';
import { useLoop } from './loop.ts';

/** The optimiser's part in a morning. It starts by itself, once for each state of the project and the entries. */
export const useOptimised = defineStore('optimised', () => {
  const [project, today] = [useProject(), useToday()];
  const { settings, isLoaded } = useRemembered(planSettings, () => planSettings.schema.parse({}));
  const hasPlant = computed(() => ofKind(project.model.elements, 'plant').length > 0);
  const isOn = computed({
    get: () => settings.value.optimises ?? hasPlant.value,
    set(optimises) {
      settings.value = { ...settings.value, optimises };
      if (!optimises && today.job.isRunning) today.job.cancel();
    },
  });
  const question = computed(() => JSON.stringify([project.revision, today.request]));
  const asked = useProjectRef<string>();
  const current = computed(() => (today.isOutOfDate ? undefined : today.answer?.today));
  const isDue = computed(
    () => isLoaded.value && isOn.value && !today.isLoading && !current.value && asked.value !== question.value,
  );
  const isWorking = computed(() => today.job.isRunning || today.isLoading || asked.value !== question.value);

  const answer = computed((): Optimised => {
    if (!isOn.value)
      return {
        absent:
          hasPlant.value || settings.value.optimises === false
            ? 'The optimiser is switched off.'
            : 'With no power plant, the optimiser is off. It would only keep the limits.',
      };
    if (current.value) return optimisedFlows(current.value);
    if (isWorking.value) return { absent: 'The optimiser has not answered yet.' };
    return {
      absent: today.job.error ? `The optimiser cannot answer. ${today.job.error}` : 'The optimiser was stopped.',
    };
  });

  function start(): void {
    // An answer to an earlier question is of no use. This one is asked once that has stopped.
    if (today.job.isRunning) return asked.value === undefined ? undefined : today.job.cancel();
    asked.value = question.value;
    void today.decide();
  }

  const canRetry = computed(() => isOn.value && !current.value && !isWorking.value);
  return { settings, isOn, isDue, canRetry, answer, start };
});

/** The morning's three answers, the one that is chosen, and its order. */
export const usePlan = defineStore('plan', () => {
  const [project, navigation, loop] = [useProject(), useNavigation(), useLoop()];
  const [today, optimiser] = [useToday(), useOptimised()];
  const entered = useProjectRef<readonly PlanColumn[]>([]);
  /** With the cell that is being typed. */
  const preview = useProjectRef<readonly PlanColumn[]>();
  const chosen = useProjectRef<PlanKind>('rules');
  const reason = useProjectRef('');
  /** The morning on which the plan was chosen. */
  const seen = useProjectRef<PlannedMorning>();
  const issued = useProjectRef<{ readonly entry: number; readonly sheet: MorningSheet }>();

  const canBeSet = ({ reservoir, measure, outlet }: PlanColumn): boolean =>
    ofKind(project.model.elements, 'reservoir').some(({ name }) => name === reservoir) &&
    possibleColumns(project.model, reservoir).some((each) => each.measure === measure && each.outlet === outlet);
  const own = computed({
    get: () => entered.value.filter(canBeSet),
    set(columns) {
      [entered.value, preview.value] = [columns, undefined];
      if (hasEntries(columns)) chosen.value = 'own';
      else if (chosen.value === 'own') chosen.value = 'rules';
    },
  });

  const isShown = computed(() => navigation.screen === 'today' && ['plan', 'order'].includes(loop.step));
  const request = computed(() => ({
    ...today.request,
    optimised: optimiser.answer,
    own: [...(preview.value ?? own.value)],
  }));
  const live = useLive(
    () => (isShown.value ? request.value : undefined),
    (input) => api.call('morning.plan', input),
  );
  const morning = live.result;

  // Entries are by period, and would pass for those of another morning.
  watch(
    () => JSON.stringify([today.request.date, today.request.time, project.model.step]),
    () => {
      [entered.value, chosen.value, reason.value] = [own.value.map((each) => ({ ...each, values: [] })), 'rules', ''];
      seen.value = issued.value = undefined;
    },
  );
  watch([morning, () => loop.step], () => {
    if (morning.value && (loop.step === 'plan' || !seen.value)) seen.value = morning.value;
  });
  watch(
    () => [morning.value !== undefined && optimiser.isDue, today.job.isRunning],
    ([isDue]) => isDue && optimiser.start(),
  );

  const staleness = computed(
    () => seen.value && morning.value && describeStaleness(seen.value, morning.value, chosen.value),
  );

  /** The plan is simulated once more, so that nothing that has changed meanwhile goes unseen. */
  async function issue(by: string, token: string): Promise<string | undefined> {
    await project.saved();
    const now = await api.call('morning.plan', request.value);
    const stale = seen.value && describeStaleness(seen.value, now, chosen.value);
    if (stale) return stale;
    const sheet = signOrder(now, { plan: chosen.value, by, reason: reason.value });
    const { id } = await api.call('log.save', { morning: sheet, token });
    issued.value = { entry: id, sheet };
    optimiser.settings = { ...optimiser.settings, by };
    return undefined;
  }

  return {
    own,
    preview,
    chosen,
    reason,
    morning,
    error: live.error,
    isBusy: live.isBusy,
    staleness,
    issued,
    settled: live.settled,
    issue,
  };
});
