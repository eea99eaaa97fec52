/** The record whose floods are counted, its fit, and the floods that are sampled from it. */
import { defineStore } from 'pinia';
import { computed } from 'vue';
import { namesOf, ofKind, reservoirsFedBy, seriesOfInflow, seriesQuantities } from '../../../core/engine/model.ts';
import {
  frequencySettings,
  frequencyStudy,
  levelFrequencyStudy,
  levelSettings,
} from '../../../core/studies/floods/index.ts';
import { api } from '../../ui/api/client.ts';
import { useRemembered, useSavedResult } from '../../ui/results/saved.ts';
import { useJob } from '../../ui/stores/calls.ts';
import { useProject } from '../../ui/stores/project.ts';

const ifAmong = (names: readonly string[], name: string | undefined): string | undefined =>
  names.find((each) => each === name);

export const useFrequency = defineStore('flood-frequency', () => {
  const project = useProject();
  const { settings } = useRemembered(frequencySettings, () => frequencySettings.schema.parse({}));
  const job = useJob();
  const flows = computed(() => {
    const { derivedSeries } = project.model;
    const quantity = seriesQuantities(derivedSeries, project.series);
    const names = namesOf([...project.series, ...derivedSeries]);
    return names.filter((name) => quantity(name) === 'flow');
  });
  /** By default, that of the first inflow. */
  const series = computed(() => {
    const fed = ofKind(project.model.elements, 'inflow').map((inflow) => seriesOfInflow(project, inflow));
    return [settings.value.series, ...fed, flows.value.at(0)].find((name) => ifAmong(flows.value, name));
  });
  const members = computed(() => project.series.find(({ name }) => name === series.value)?.memberCount ?? 1);
  const request = computed(() => {
    const member = members.value > 1 ? (settings.value.member ?? 1) : undefined;
    return series.value === undefined ? undefined : { ...settings.value, series: series.value, member };
  });
  const { result: saved } = useSavedResult(frequencyStudy, () =>
    series.value === undefined ? undefined : [series.value],
  );

  async function fit(): Promise<void> {
    const { value: asked } = request;
    if (asked) await job.run((options) => api.call('floods.frequency', { request: asked }, options));
  }

  return { settings, job, flows, series, members, request, saved, fit };
});

export const useLevelFrequency = defineStore('level-frequency', () => {
  const [project, frequency] = [useProject(), useFrequency()];
  const { settings } = useRemembered(levelSettings, () => levelSettings.schema.parse({}));
  const job = useJob();
  const reservoirs = computed(() => namesOf(ofKind(project.model.elements, 'reservoir')));
  const reservoir = computed(
    () =>
      ifAmong(reservoirs.value, settings.value.reservoir) ??
      reservoirsFedBy(project, frequency.series ?? '').at(0)?.name ??
      reservoirs.value.at(0),
  );
  const scenario = computed(() => ifAmong(namesOf(project.model.scenarios), settings.value.scenario));
  const { result: saved } = useSavedResult(levelFrequencyStudy, () =>
    reservoir.value === undefined ? undefined : [reservoir.value, scenario.value],
  );

  async function route(): Promise<void> {
    if (!frequency.request) return;
    const { policies, floods = [] } = project.model;
    const request = {
      ...frequency.request,
      ...settings.value,
      reservoir: reservoir.value,
      scenario: scenario.value,
      policies: namesOf(policies).filter((name) => settings.value.policies.includes(name)),
      shapes: namesOf(floods).filter((name) => settings.value.shapes.includes(name)),
    };
    await job.run((options) => api.call('floods.levels', { request }, options));
  }

  return { settings, job, reservoirs, reservoir, scenario, saved, route };
});
