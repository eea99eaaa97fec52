import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { parseIsoTime, positionAt } from '../../../core/base/time.ts';
import { ruleReservoirs, type Path } from '../../../core/engine/model.ts';
import type { Explanation, RunRequest, SavedState } from '../../../core/engine/runs.ts';
import { useProject } from './project.ts';
import { useSelection } from './selection.ts';

export type ScreenId =
  | 'overview'
  | 'data'
  | 'network'
  | 'rules'
  | 'objectives'
  | 'record'
  | 'scenarios'
  | 'search'
  | 'forecast'
  | 'value'
  | 'sizing'
  | 'floods'
  | 'today'
  | 'dispatch'
  | 'project';

export interface Question {
  /** ISO 8601, with a time where steps are under a day. */
  readonly date: string;
  readonly reservoir?: string;
  readonly run?: RunRequest;
  /** For a run that no request describes, such as a member of a forecast. */
  readonly ask?: (date: string, member?: number) => Promise<Explanation>;
  /** Whose run it is, where that is not the current rules or a scenario. */
  readonly title?: string;
}

const SCREEN_OF_LIST: Record<string, ScreenId | undefined> = {
  rules: 'rules',
  zones: 'rules',
  parameters: 'rules',
  objectives: 'objectives',
  observations: 'objectives',
  scenarios: 'scenarios',
  policies: 'scenarios',
  inflowSets: 'scenarios',
  floods: 'floods',
  dispatch: 'dispatch',
};

export const useNavigation = defineStore('navigation', () => {
  const project = useProject();
  const screen = ref<ScreenId>('overview');
  /** The element in view, kept from screen to screen. Undefined is the whole system. */
  const element = useSelection('element');
  /** The period in view. Undefined is the first. */
  const period = useSelection('period');
  /** The field that the user has asked to be taken to. */
  const focus = shallowRef<Path>();
  /** The manual's page for the tab in view, where that is not the screen's, and whether the manual is open. */
  const [helpPage, isHelpOpen] = [ref<string>(), ref(false)];
  /** The release that the "Why" panel explains. */
  const question = shallowRef<Question>();
  const askedDay = computed(() => {
    const { timeZone } = project.model;
    return question.value && positionAt(parseIsoTime(question.value.date, timeZone) ?? NaN, timeZone);
  });
  /** The saved state from which the Rules screen's run carries on. */
  const start = shallowRef<{ readonly file: string; readonly state: SavedState }>();
  /** The ids of the reservoirs that replay their records in the Rules screen's run. */
  const replayed = shallowRef<readonly string[]>([]);

  watch(
    () => project.summary?.path,
    () => {
      const { elements, rules } = project.model;
      screen.value = 'overview';
      element.value = rules.some((rule) => 'reservoirs' in rule)
        ? undefined
        : elements.find(({ kind }) => kind === 'reservoir')?.name;
      period.value = focus.value = question.value = start.value = undefined;
      replayed.value = [];
    },
    { flush: 'sync' },
  );

  function go(to: ScreenId): void {
    screen.value = to;
    focus.value = question.value = undefined;
  }

  /** Opens the screen that edits a place in the model. */
  function goTo(path: Path): void {
    const [list, index] = [String(path[0]), Number(path[1])];
    const { elements, rules, zones } = project.model;
    go(SCREEN_OF_LIST[list] ?? 'network');
    const rule = list === 'rules' ? rules.at(index) : undefined;
    if (rule) element.value = 'reservoirs' in rule ? undefined : ruleReservoirs(rule)[0];
    else
      element.value =
        list === 'elements' ? elements[index]?.name : list === 'zones' ? zones[index]?.reservoir : undefined;
    focus.value = [...path];
  }

  return { screen, element, period, focus, question, askedDay, start, replayed, helpPage, isHelpOpen, go, goTo };
});
