/** A search as the project keeps it. Trade-offs and sizing both run searches. */
import { choose, type Contents, type Model, type Operation } from '../engine/model.ts';
import {
  frontSchema,
  parametersUsedBy,
  seriesUsedBy,
  settingsSchema,
  tunableRules,
  type Front,
  type Settings,
} from '../engine/search.ts';
import { defineSettings, defineStudy } from './study.ts';
import { NOT_READ, READS, runSubject, type Subject } from './subject.ts';

interface SearchRequest {
  readonly settings: Settings;
  /** Without it, the subject is the problem that a black box shares with the readable rules. */
  readonly operation?: Operation;
}

function searchSubject(contents: Contents, { settings, operation }: SearchRequest): Subject {
  const blackBox = settings.blackBox && operation;
  const seriesRead = (model: Model): Subject['series'] =>
    seriesUsedBy({ ...model, rules: blackBox?.rules ?? model.rules }, contents.series, settings.blackBox?.inputs);
  const { model, periods, ...subject } = runSubject(contents, settings, seriesRead);
  // A black box takes the place of the tunable rules, so it does not depend on them, and adopting it changes nothing.
  const replaced = blackBox ? tunableRules(model) : [];
  const tested = settings.testPeriod ? [choose(model.periods, settings.testPeriod, 'period')] : [];
  const step = subject.scenario?.step;
  const floods = settings.flood === undefined ? [] : [choose(model.floods ?? [], settings.flood, 'flood')];
  return {
    ...subject,
    model: { ...model, floods, rules: model.rules.filter((rule) => !replaced.includes(rule)) },
    periods: [...periods, ...tested.map((period) => (step ? { ...period, step } : period))],
  };
}

/** Tuned values are left out, so that adopting a policy does not outdate its front. */
function rulesAndRanges({ model }: Subject): unknown {
  const used = parametersUsedBy(model);
  const ranges = model.parameters.filter(({ name }) => used.has(name)).map(({ name, min, max }) => [name, min, max]);
  return [model.rules, model.zones, ranges];
}

function floodOfSearch({ model }: Subject): unknown {
  const flood = model.floods?.at(0);
  return flood ? { ...flood, source: undefined } : NOT_READ;
}

export const searchSettings = defineSettings({ kind: 'search.settings', schema: settingsSchema });

export const searchStudy = defineStudy<Front, SearchRequest>({
  kind: 'search.front',
  title: 'Search',
  schema: frontSchema,
  settings: searchSettings,
  keyedBy: ['text'],
  subject: searchSubject,
  reads: { ...READS, rules: rulesAndRanges, flood: floodOfSearch },
});
