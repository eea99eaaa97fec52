import { defineStore } from 'pinia';
import { computed } from 'vue';
import { listSubjects, namesOf, namesUsedBy } from '../../../../core/engine/model.ts';
import type { ReadingQuestion, SheetRow, TypedReading } from '../../../../core/studies/operation/index.ts';
import { api } from '../../../ui/api/client.ts';
import { useJob } from '../../../ui/stores/calls.ts';
import { useMessages } from '../../../ui/stores/messages.ts';
import { useProjectRef } from '../../../ui/stores/project-ref.ts';
import { useProject } from '../../../ui/stores/project.ts';
import { useToday } from '../store.ts';

type Key = Partial<Pick<SheetRow, 'kind' | 'name'>>;
export const isSameRow = (a: Key, b: Key): boolean => a.kind === b.kind && a.name === b.name;

/** What is typed, until it is stored. Each value belongs to the date and time for which it was typed. */
export const useReadings = defineStore('readings', () => {
  const [project, today] = [useProject(), useToday()];
  const job = useJob();
  const answer = useProjectRef<{ time: string; questions: readonly ReadingQuestion[]; warnings: readonly string[] }>();
  const confirmedTime = useProjectRef<string>();

  /** Without those of a reservoir or a series that has gone. */
  function draftFor(when: string): TypedReading[] {
    const { model, series } = project;
    const names = [
      ...namesOf([...model.elements, ...series]),
      ...namesUsedBy(listSubjects(model), model.parameters, 'series'),
    ];
    return (today.drafts[when] ?? []).filter(({ name }) => names.includes(name));
  }

  function setDraft(when: string, values: TypedReading[]): void {
    const all = Object.entries({ ...today.drafts, [when]: values });
    today.drafts = Object.fromEntries(all.filter(([, each]) => each.length > 0));
  }

  const time = computed(() => today.request.date + (today.request.time ? `T${today.request.time}` : ''));
  const typed = computed(() => draftFor(time.value));
  const otherDrafts = computed(() =>
    Object.keys(today.drafts).filter((each) => each !== time.value && draftFor(each).length > 0),
  );
  const outcome = computed(() => (answer.value?.time === time.value ? answer.value : undefined));

  /** Those that serve this morning alone, since the record does not hold them. */
  const unrecorded = computed((): TypedReading[] => [
    ...today.request.starts.flatMap((start) =>
      'level' in start ? { kind: 'level' as const, name: start.reservoir, value: start.level } : [],
    ),
    ...today.request.lastReleases.map(({ name, flow }) => ({ kind: 'release' as const, name, value: flow })),
  ]);

  function useAlone(values: readonly Pick<TypedReading, 'kind' | 'name' | 'value'>[]): void {
    today.change({
      starts: values.flatMap((reading) =>
        reading.kind === 'level' ? { reservoir: reading.name, level: reading.value } : [],
      ),
      lastReleases: values.flatMap((reading) =>
        reading.kind === 'release' ? { name: reading.name, flow: reading.value } : [],
      ),
    });
  }

  function goTo(text: string): void {
    const [date, timeOfDay] = [text.slice(0, 10), text.slice(11, 16)];
    today.change({ date, time: timeOfDay === '' || timeOfDay === '00:00' ? undefined : timeOfDay });
  }

  /** With no reading, the row is as the record has it again. */
  function type(row: Key, reading?: TypedReading): void {
    const others = typed.value.filter((each) => !isSameRow(each, row));
    setDraft(time.value, reading ? [...others, reading] : others);
    if (!reading) useAlone(unrecorded.value.filter((each) => !isSameRow(each, row)));
    if (outcome.value)
      answer.value = { ...outcome.value, questions: outcome.value.questions.filter((each) => !isSameRow(each, row)) };
  }

  /** Whether all that was typed is stored. */
  async function store(): Promise<boolean> {
    const [asked, values] = [time.value, typed.value];
    if (values.length === 0) return true;
    today.change({ date: today.request.date });
    const result = await job.run(() =>
      api.call('readings.enter', { time: asked, values: [...values], confirmsTime: confirmedTime.value === asked }),
    );
    answer.value = result && { time: asked, questions: result.questions, warnings: result.warnings };
    if (!result?.isStored) return false;
    const sent = values.map((each) => JSON.stringify(each));
    setDraft(
      asked,
      draftFor(asked).filter((each) => !sent.includes(JSON.stringify(each))),
    );
    if (asked === time.value)
      useAlone([
        ...unrecorded.value.filter((old) => !values.some((each) => isSameRow(each, old))),
        ...result.unrecorded,
      ]);
    return true;
  }

  /** The other steps read the record, and must not seem to rest on what is only typed. */
  async function storeOnLeaving(): Promise<void> {
    if (job.isRunning || (await store())) return;
    useMessages().tell('The readings that you typed are not in use yet. Readings, on Today, says why.');
  }

  return { job, time, typed, unrecorded, otherDrafts, outcome, confirmedTime, goTo, type, store, storeOnLeaving };
});
