import { defineStore } from 'pinia';
import { computed } from 'vue';
import { findByName } from '../../../core/base/series.ts';
import { namesOf, withPolicy } from '../../../core/engine/model.ts';
import { seriesUsedBy } from '../../../core/engine/search.ts';
import { stressKey, stressSettings, stressStudy } from '../../../core/studies/trade-offs/index.ts';
import { api, type Output } from '../../ui/api/client.ts';
import { useRemembered, useSavedResult } from '../../ui/results/saved.ts';
import { useJob } from '../../ui/stores/calls.ts';
import { useProjectRef } from '../../ui/stores/project-ref.ts';
import { useProject } from '../../ui/stores/project.ts';
import { useSearches } from './searches.ts';

/** The stress test, and the check of the generator, which follows the project and so is not saved. */
export const useRobustness = defineStore('robustness', () => {
  const [project, searches] = [useProject(), useSearches()];
  const [stressJob, generatorJob] = [useJob(), useJob()];
  const { settings } = useRemembered(stressSettings, () => stressSettings.schema.parse({}));
  const generator = useProjectRef<Output<'search.checkGenerator'> & { revision: number }>();

  /** That of the search in view, as far as the project still has it. */
  const setting = computed(() => {
    const { scenarios, periods } = project.model;
    const searched = searches.front?.settings;
    const scenario = findByName(scenarios, searched?.scenario ?? '');
    const period = findByName(periods, searched?.period ?? '') ?? periods.at(0);
    const warnings = [
      searched?.scenario &&
        !scenario &&
        `The scenario “${searched.scenario}” of the search in view is gone, so the test is of the project’s own system.`,
      searched?.period &&
        period &&
        period.name !== searched.period &&
        `The period “${searched.period}” of the search in view is gone, so the test is of “${period.name}”.`,
    ].flatMap((warning) => warning || []);
    return { scenario: scenario?.name, period: period?.name, noise: searched?.noise ?? true, warnings };
  });
  const { result: saved, isBusy } = useSavedResult(stressStudy, () =>
    searches.isWatched && searches.tab === 'stress' ? stressKey(setting.value) : undefined,
  );

  /** The policies that read an archive of forecasts, which holds none for a synthetic year. */
  const untestable = computed(() =>
    namesOf(
      project.model.policies.filter((policy) =>
        seriesUsedBy(withPolicy(project.model, policy), project.series).some(({ isArchive }) => isArchive),
      ),
    ),
  );

  async function stress(): Promise<void> {
    const { scenario, period, noise } = setting.value;
    const { years, leftOut } = settings.value;
    const policies = namesOf(project.model.policies).filter(
      (name) => ![...leftOut, ...untestable.value].includes(name),
    );
    await stressJob.run((options) => api.call('search.stress', { scenario, period, noise, policies, years }, options));
  }

  async function checkGenerator(): Promise<void> {
    const { revision } = project;
    const found = await generatorJob.run((options) => api.call('search.checkGenerator', {}, options));
    generator.value = found && { ...found, revision };
  }

  return { stressJob, generatorJob, settings, setting, untestable, saved, isBusy, generator, stress, checkGenerator };
});
