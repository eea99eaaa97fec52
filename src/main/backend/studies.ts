/** Every study that keeps a result or settings, and the requests that are the same for all of them. */
import { z } from 'zod';
import { InputError } from '../../core/base/errors.ts';
import { keyInWords, parseOrRefuse } from '../../core/base/protocol.ts';
import { createFinder } from '../../core/engine/model.ts';
import type { ReportSection } from '../../core/exchange/reports.ts';
import { comparisonStudy, fitStudy } from '../../core/studies/fitting/index.ts';
import { floodStudy, frequencyStudy, levelFrequencyStudy } from '../../core/studies/floods/index.ts';
import { FORECAST_STUDIES } from '../../core/studies/forecasts/index.ts';
import {
  calibrationStudy,
  planSettings,
  practiceSettings,
  scheduleStudy,
  waterValuesStudy,
} from '../../core/studies/operation/index.ts';
import { provenanceLines, type ResultProvenance } from '../../core/studies/provenance.ts';
import { scenarioStudy } from '../../core/studies/scenarios/index.ts';
import { alternativesSettings, sizingSettings } from '../../core/studies/sizing/index.ts';
import type { SettingsDefinition } from '../../core/studies/study.ts';
import { TRADE_OFF_STUDIES } from '../../core/studies/trade-offs/index.ts';
import { handler } from '../api/handler.ts';
import type { Project } from '../store/project.ts';
import { steppedValueStudy } from '../studies/forecast-value/subject.ts';
import { savedVerification } from '../studies/operation/catchments-handlers.ts';
import { savedTestBed } from '../studies/operation/test-bed-handlers.ts';
import { savedToday } from '../studies/operation/today-handlers.ts';
import {
  findResult,
  listResults,
  rememberedSettings,
  rememberSettings,
  storedKind,
  type SavedStudy,
} from '../workbench/results/saved.ts';

/** Each result comes from its own study's schema, so the list can forget their types. */
export const STUDIES = [
  scenarioStudy,
  ...TRADE_OFF_STUDIES,
  ...FORECAST_STUDIES,
  steppedValueStudy,
  floodStudy,
  frequencyStudy,
  levelFrequencyStudy,
  fitStudy,
  comparisonStudy,
  savedToday,
  scheduleStudy,
  waterValuesStudy,
  savedTestBed,
  calibrationStudy,
  savedVerification,
] as unknown as readonly SavedStudy<unknown>[];
export const SETTINGS: readonly SettingsDefinition<unknown>[] = [
  ...STUDIES.flatMap(({ settings }) => settings ?? []),
  sizingSettings,
  alternativesSettings,
  planSettings,
  practiceSettings,
];
// So that checking a project reads every kind.
for (const kept of [...STUDIES, ...SETTINGS]) storedKind(kept);

function chooseKind<Item extends { readonly kind: string }>(items: readonly Item[], kind: string): Item {
  const found = items.find((each) => each.kind === kind);
  if (!found) throw new InputError(`There is no study “${kind}”. Choose ${items.map((each) => each.kind).join(', ')}.`);
  return found;
}

export interface ResultSection extends ReportSection, ResultProvenance {
  readonly kind: string;
  /** The names of what it is of, such as its scenario. */
  readonly of: readonly string[];
}

/** Each saved result of these studies, as a report, the terminal or a file shows it. */
export function resultSections(project: Project, studies: readonly SavedStudy<unknown>[]): ResultSection[] {
  const find = createFinder(project);
  return studies.flatMap((study) =>
    listResults(project, study).flatMap((of): ResultSection[] => {
      // No screen can reach the result of something that is gone, so it is not shown here either.
      const isGone = study.keyedBy?.some((kind, at) => kind !== 'text' && of[at] && !find(kind, of[at]));
      const found = study.tables && !isGone && findResult(project, study, of);
      if (!found) return [];
      const { result, provenance } = found;
      const section = study.section?.(result, project) ?? {};
      const title = [study.title, of.filter(Boolean).join(', ')].filter(Boolean).join(': ');
      const madeFrom = provenanceLines({ ...provenance, outOfDate: undefined });
      return [
        {
          ...{ kind: study.kind, of, title, ...section, ...provenance },
          notices: [...(provenance.outOfDate ? [provenance.outOfDate] : []), ...(section.notices ?? [])],
          paragraphs: [...madeFrom, ...(section.paragraphs ?? [])],
          tables: study.tables?.(result, project),
        },
      ];
    }),
  );
}

const kind = z.string();

export const studyHandlers = {
  /** `of` names the things that the study is keyed by. */
  'study.result': handler(z.object({ kind, of: z.array(z.string().optional()) }), (input, { project }) =>
    findResult(project, chooseKind(STUDIES, input.kind), input.of),
  ),

  'study.sections': handler(z.object({ kind: kind.optional() }), (input, { project }) => {
    const listed = STUDIES.filter((study) => 'tables' in study);
    return resultSections(project, input.kind === undefined ? listed : [chooseKind(listed, input.kind)]);
  }),

  'study.settings': handler(z.object({ kind }), (input, { project }) =>
    rememberedSettings(project, chooseKind(SETTINGS, input.kind)),
  ),

  'study.remember': handler(z.object({ kind, settings: z.unknown() }), (input, { project }) => {
    const definition = chooseKind(SETTINGS, input.kind);
    rememberSettings(project, definition, parseOrRefuse(definition.schema, input.settings, '', keyInWords));
  }),
};
