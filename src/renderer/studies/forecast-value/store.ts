import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { toIds, toNames } from '../../../core/engine/model.ts';
import { treatmentSchema } from '../../../core/inflows/climate.ts';
import {
  climateSettings,
  reservoirsWithPlants,
  settingsSchema,
  type StepName,
  valueStudy,
} from '../../../core/studies/forecast-value/index.ts';
import { translateNames } from '../../../core/studies/names.ts';
import { api, type Output } from '../../ui/api/client.ts';
import { useRemembered, useSaveCount } from '../../ui/results/saved.ts';
import { useJob } from '../../ui/stores/calls.ts';
import { useProject } from '../../ui/stores/project.ts';

export type Page = StepName | 'results';
export type Choices = Output<'value.choices'>;

export const PAGES = [
  {
    id: 'ceiling',
    title: 'The ceiling',
    run: 'Find the ceiling',
    help: 'Operation with perfect foresight, against a baseline that knows the season, the storage and the last inflow. No forecast is worth more than their difference.',
  },
  {
    id: 'selection',
    title: 'Which information',
    run: 'Select information',
    help: 'Finds what best explains how the perfect releases differ from the baseline’s, by Iterative Input Selection.',
  },
  {
    id: 'assessment',
    title: 'Its value',
    run: 'Search with forecasts',
    help: 'Searches again with the selected forecasts as inputs, and tests the gain on years that the search has not seen.',
  },
  {
    id: 'curve',
    title: 'Value against skill',
    run: 'Draw the curve',
    help: 'Repeats the search with synthetic forecasts of each skill, to show how good a service must be to pay.',
  },
  {
    id: 'climates',
    title: 'Climate',
    run: 'Repeat under each',
    help: 'Turns climate models’ monthly changes into sets of inflows, and repeats the study under each set.',
  },
  {
    id: 'results',
    title: 'Results',
    run: undefined,
    help: 'The three policies side by side. These tables and plots also go into the project’s report.',
  },
] as const;

export const useValueStudy = defineStore('value', () => {
  const project = useProject();
  const settings = ref(settingsSchema.parse({}));
  const page = ref<Page>('ceiling');
  const job = useJob<never>();
  const { settings: climate } = useRemembered(climateSettings, () => ({
    models: undefined,
    treatment: treatmentSchema.parse({}),
  }));
  const version = useSaveCount(valueStudy);
  const isLoaded = ref(false);
  const reservoirs = computed(() => reservoirsWithPlants(project.model).map(({ name }) => name));

  /** Takes up the settings of the reservoir's saved study. */
  async function open(reservoir: string): Promise<void> {
    isLoaded.value = false;
    job.error = undefined;
    settings.value = settingsSchema.parse({ reservoir });
    try {
      const saved = await api.call('value.get', { reservoir });
      if (saved && settings.value.reservoir === reservoir) settings.value = saved.study.settings;
    } finally {
      isLoaded.value = true;
    }
  }

  watch(
    () => project.summary?.path,
    () => ([settings.value, page.value, isLoaded.value] = [settingsSchema.parse({}), 'ceiling', false]),
  );

  // Settings that have not been run are saved nowhere, so they follow a rename here.
  watch(
    () => ({ model: project.model, series: project.series }),
    (now, before) => {
      const withIds = translateNames(settings.value, valueStudy.names, toIds(before));
      settings.value = translateNames(withIds, valueStudy.names, toNames(now));
    },
    { flush: 'sync' },
  );

  async function run(steps: StepName[]): Promise<boolean> {
    const path = project.summary?.path;
    const study = await job.run((options) => api.call('value.run', { settings: settings.value, steps }, options));
    // The run has saved the price and the season that it began with, and they may have been changed since.
    if (study && project.summary?.path === path) await present();
    return study !== undefined && !job.isCancelling;
  }

  /** The price and the season need no new search, so they are saved at once. */
  async function present(): Promise<void> {
    const { reservoir, price, season } = settings.value;
    await api.call('value.present', { reservoir, price, season });
  }

  return { settings, page, job, climate, version, isLoaded, reservoirs, open, run, present };
});
