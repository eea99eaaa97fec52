import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { isUnderADay, MINUTES_PER_DAY } from '../../../../core/base/time.ts';
import {
  goOn,
  hasEntries,
  isAnswered,
  practiceSettings,
  stepBack,
  type Debrief,
  type Exercise,
  type PlanColumn,
  type Session,
} from '../../../../core/studies/operation/index.ts';
import { api } from '../../../ui/api/client.ts';
import { useRemembered } from '../../../ui/results/saved.ts';
import { useJob, useLive } from '../../../ui/stores/calls.ts';
import { useProjectRef } from '../../../ui/stores/project-ref.ts';
import { useProject } from '../../../ui/stores/project.ts';

const STRIDES_IN_HOURS = [1, 3, 6, 12, 24];

/** A practice is its session, which the project remembers as it does a form. All that is shown is asked from that. */
export const usePractice = defineStore('practice', () => {
  const project = useProject();
  const { settings, isLoaded } = useRemembered(practiceSettings, () => practiceSettings.schema.parse({}));
  const session = computed({
    get: () => settings.value.session,
    // Reactive parts could not be sent to the backend.
    set: (value) => (settings.value = JSON.parse(JSON.stringify({ session: value }))),
  });
  /** With the cell that is being typed. */
  const preview = useProjectRef<readonly PlanColumn[]>();
  const lastExercise = useProjectRef<Exercise>();
  const own = computed({
    get: (): readonly PlanColumn[] => session.value?.own ?? [],
    set(columns) {
      preview.value = undefined;
      if (session.value) session.value = { ...session.value, own: [...columns] };
    },
  });

  const isShown = ref(false);
  const request = computed(
    (): Session | undefined =>
      session.value && JSON.parse(JSON.stringify({ ...session.value, own: preview.value ?? own.value })),
  );
  const live = useLive(
    () => (isShown.value ? request.value : undefined),
    (input) => api.call('practice.turn', input),
  );
  const turn = live.result;

  /** In a project of hours, the numbers of hours that one key can go on by. */
  const hoursInPeriod = computed(() => {
    const { step } = project.model;
    return isUnderADay(step) && step.minutes < MINUTES_PER_DAY ? Math.max(1, step.minutes / 60) : undefined;
  });
  const strides = computed(() => {
    const least = hoursInPeriod.value;
    return least ? [...new Set([least, ...STRIDES_IN_HOURS.filter((hours) => hours % least === 0)])] : [];
  });
  const chosenStride = useProjectRef(6);
  const stride = computed({
    get: () => (strides.value.includes(chosenStride.value) ? chosenStride.value : strides.value[0]),
    set: (hours) => (chosenStride.value = hours),
  });

  /** Keys that come faster than the answers take their turns. */
  let queue = Promise.resolve();
  function inTurn(change: (now: Session) => Session): void {
    queue = queue.then(async () => {
      await live.settled();
      preview.value = undefined;
      if (session.value) session.value = change(session.value);
    });
  }

  function advance(by: 'rules' | 'own', isToTheEnd = false): void {
    inTurn((now) => {
      const { ahead, length = 0, passed = 0 } = turn.value ?? {};
      if (!ahead || (by === 'own' && hasEntries(now.own) && !isAnswered(ahead.answers.own))) return now;
      const periods = isToTheEnd ? length : hoursInPeriod.value ? stride.value / hoursInPeriod.value : 1;
      return goOn(now, Math.min(periods, length - passed), by);
    });
  }

  function begin(exercise: Exercise | undefined): void {
    [lastExercise.value, preview.value] = [session.value?.exercise, undefined];
    session.value = exercise && { exercise, moves: [], own: [] };
  }

  const job = useJob();
  const judged = useProjectRef<{ readonly question: string; readonly debrief: Debrief }>();
  const question = computed(() => JSON.stringify([project.revision, session.value?.exercise, session.value?.moves]));
  const debrief = computed(() => (judged.value?.question === question.value ? judged.value.debrief : undefined));
  async function judge(): Promise<void> {
    const [asked, input] = [question.value, request.value];
    if (!input || job.isRunning) return;
    const found = await job.run((options) => api.call('practice.debrief', input, options));
    if (found) judged.value = { question: asked, debrief: found };
    if (asked !== question.value && isDue.value) await judge();
  }
  const isDue = computed(() => turn.value !== undefined && !turn.value.ahead && !live.isBusy.value && !debrief.value);
  watch(isDue, (due) => due && judge());
  watch(question, () => job.isRunning && job.cancel());

  return {
    isLoaded,
    isShown,
    session,
    lastExercise,
    own,
    preview,
    turn,
    error: live.error,
    isBusy: live.isBusy,
    strides,
    stride,
    job,
    debrief,
    begin,
    advance,
    back: (): void => inTurn(stepBack),
    judge,
  };
});
