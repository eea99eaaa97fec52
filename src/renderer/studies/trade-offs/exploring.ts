/** What the linked views of a front share: filters, marks and the policy in hand. */
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { range } from '../../../core/base/arrays.ts';
import {
  beatsMark,
  bestCompromise,
  findPolicy,
  limitsBrokenOnTest,
  countPolicies,
  type Front,
} from '../../../core/engine/search.ts';
import { api } from '../../ui/api/client.ts';
import { useLive } from '../../ui/stores/calls.ts';
import { axesOf, scoredOf, type Axis, type Mark, type Range, type Scored } from './axes.ts';
import { useSearches } from './searches.ts';

const hasScore = (values: readonly number[] = []): boolean => values.some(Number.isFinite);

function indexIn(front: Front, { operation }: Scored): number | undefined {
  return operation?.parameters.length === front.parameters.length ? findPolicy(front, operation) : undefined;
}

export const useExploring = defineStore('exploring', () => {
  const searches = useSearches();
  const axes = computed(() => (searches.front ? axesOf(searches.front) : []));
  const brushes = shallowRef(new Map<string, Range>());
  /** The marks that a policy must beat to be shown. */
  const toBeat = ref<Mark['kind'][]>([]);
  const mustKeepTestLimits = ref(false);
  const picked = shallowRef<Scored>();
  const view = ref({ tests: false, parameters: false, x: '', y: '', colour: '', size: '' });
  watch(
    () => searches.front?.id,
    () => {
      clearFilters();
      picked.value = undefined;
      Object.assign(view.value, { x: '', y: '', colour: '', size: '' });
    },
  );

  // Scores on a project that has changed since the search would not compare with its front.
  const scores = useLive(
    () => (searches.isWatched && !searches.isOutdated ? searches.front?.settings : undefined),
    async (settings) => ({ key: JSON.stringify(settings), ...(await api.call('search.marks', { settings })) }),
  );
  const marks = computed((): Mark[] => {
    const [front, found] = [searches.front, scores.result.value];
    if (!front || found?.key !== JSON.stringify(front.settings) || searches.isOutdated) return [];
    const ordered = (byId: Map<string, number>): number[] => front.objectives.map(({ id }) => byId.get(id) ?? NaN);
    const { scenario } = front.settings;
    const all = [
      { ...found.current, kind: 'current' as const, name: 'Current rules' },
      { ...found.recorded, kind: 'recorded' as const, name: 'Recorded operation' },
      ...found.saved.map((policy) => ({ ...policy, kind: 'shortlist' as const })),
    ];
    return all
      .map((mark) => ({ ...mark, scenario, values: ordered(mark.values), testValues: ordered(mark.testValues) }))
      .filter(({ values, testValues }) => hasScore(values) || hasScore(testValues));
  });

  const markWarnings = computed(() => scores.result.value?.warnings ?? []);

  /** A mark with no score in the searched period, as recorded operation may be, is compared in the test period. */
  const beating = computed(() => {
    const { front } = searches;
    if (!front) return [];
    const tests = marks.value
      .filter(({ kind }) => toBeat.value.includes(kind))
      .map(({ values, testValues = [] }) =>
        hasScore(values) || !front.testValues
          ? beatsMark(front, values)
          : beatsMark({ ...front, values: front.testValues }, testValues),
      );
    if (mustKeepTestLimits.value) tests.push((policy) => limitsBrokenOnTest(front, policy).length === 0);
    return range(countPolicies(front)).filter((policy) => tests.every((beats) => beats(policy)));
  });
  const visible = computed(() =>
    axes.value.reduce((kept, { key, column }) => {
      const brush = brushes.value.get(key);
      return brush ? kept.filter((policy) => column[policy] >= brush[0] && column[policy] <= brush[1]) : kept;
    }, beating.value),
  );

  function brush(key: string, within?: Range): void {
    const next = new Map(brushes.value);
    if (within) next.set(key, [Math.min(...within), Math.max(...within)]);
    else next.delete(key);
    brushes.value = next;
  }

  function clearFilters(): void {
    [brushes.value, toBeat.value, mustKeepTestLimits.value] = [new Map(), [], false];
  }

  /** Of the policies in view. With nothing feasible, the nearest. */
  const compromise = computed(() => {
    const { front } = searches;
    return front?.feasible ? bestCompromise(front, visible.value) : visible.value.at(0);
  });
  const pickedIndex = computed(() => searches.front && picked.value && indexIn(searches.front, picked.value));
  // A policy that a filter has just ruled out must not stay ready to adopt.
  watch(
    [brushes, toBeat, mustKeepTestLimits],
    () => {
      if (pickedIndex.value !== undefined && !visible.value.includes(pickedIndex.value)) picked.value = undefined;
    },
    { deep: true },
  );
  const selectedIndex = computed(() =>
    picked.value ? pickedIndex.value : searches.isRunning ? undefined : compromise.value,
  );
  /** A policy keeps its place in hand while a running search renumbers the front. */
  const selected = computed((): Scored | undefined => {
    const [front, index] = [searches.front, selectedIndex.value];
    if (!front || index === undefined) return picked.value;
    const scored = scoredOf(front, index);
    const isThis = (mark: Mark): boolean => indexIn(front, mark) === index;
    const own = marks.value.find((mark) => mark.name === picked.value?.name && isThis(mark));
    // The shortlist may hold another search's policy of this number.
    const isTaken = marks.value.some((mark) => mark.name === scored.name && !isThis(mark));
    return { ...scored, name: own?.name ?? (isTaken ? `${scored.name} of search ${front.id}` : scored.name) };
  });

  function pick(policy: number, front = searches.front): void {
    if (!front) return;
    const scored = scoredOf(
      front,
      policy,
      front === searches.front ? undefined : `Policy ${policy + 1} of search ${front.id}`,
    );
    // Its scores are shown under the periods of the front in view.
    const isTestAlike = front.settings.testPeriod === searches.front?.settings.testPeriod;
    picked.value = isTestAlike ? scored : { ...scored, testValues: undefined };
  }

  /** What the scatter plot shows: the user's choice, or else the optimised objectives in turn. */
  const channels = computed(() => {
    const defaults = axes.value.filter(({ kind }) => kind === 'objective');
    const choose = (key: string, place: number): Axis | undefined =>
      key === '' ? defaults.at(place) : axes.value.find((axis) => axis.key === key);
    const { x, y, colour, size } = view.value;
    const spare = axes.value.find(({ kind }) => kind === 'parameter');
    return {
      x: choose(x, 0) ?? defaults.at(0),
      y: choose(y, 1) ?? spare,
      colour: choose(colour, 2),
      size: choose(size, 3),
    };
  });

  const drawnMarks = computed((): Mark[] => {
    const { front } = searches;
    const isSuggested = front?.feasible && compromise.value !== undefined;
    return [
      ...marks.value,
      ...(isSuggested
        ? [{ ...scoredOf(front, compromise.value ?? 0, 'Compromise'), kind: 'compromise' as const }]
        : []),
      ...(selected.value ? [{ ...selected.value, kind: 'selected' as const }] : []),
    ];
  });

  return {
    ...{
      axes,
      brushes,
      toBeat,
      mustKeepTestLimits,
      view,
      channels,
      marks,
      markWarnings,
      drawnMarks,
      visible,
      compromise,
    },
    ...{ picked, selected, selectedIndex, brush, clearFilters, pick },
  };
});
