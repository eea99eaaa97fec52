import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { api, type Output } from '../../ui/api/client.ts';
import { useJob } from '../../ui/stores/calls.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useSearches } from './searches.ts';

/** The stress test and the check of the generator. Both take seconds and repeat exactly, so neither is saved. */
export const useRobustness = defineStore('robustness', () => {
  const [project, searches] = [useProject(), useSearches()];
  const [stressJob, generatorJob] = [useJob(), useJob()];
  const years = ref(1000);
  const left = ref<string[]>([]);
  const test = shallowRef<Output<'search.stress'> & { revision: number }>();
  const generator = shallowRef<Output<'search.checkGenerator'> & { revision: number }>();
  watch(
    () => project.summary?.path,
    () => ([test.value, generator.value, left.value] = [undefined, undefined, []]),
  );

  async function stress(): Promise<void> {
    const { scenario, period, noise } = searches.front?.settings ?? {};
    const policies = project.model.policies.map(({ name }) => name).filter((name) => !left.value.includes(name));
    const { revision } = project;
    const input = { scenario, period, noise, policies, years: years.value };
    const found = await stressJob.run((options) => api.call('search.stress', input, options));
    test.value = found ? { ...found, revision } : test.value;
  }

  async function checkGenerator(): Promise<void> {
    const { revision } = project;
    const found = await generatorJob.run((options) => api.call('search.checkGenerator', {}, options));
    generator.value = found && { ...found, revision };
  }

  const isTestOutdated = computed(() => test.value !== undefined && test.value.revision !== project.revision);
  return { stressJob, generatorJob, years, left, test, generator, isTestOutdated, stress, checkGenerator };
});
