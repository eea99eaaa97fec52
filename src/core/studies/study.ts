/**
 * The one shape of a study. From its declaration follow its saved result, "made from", "out of date because", its
 * remembered settings, its export, its tables in the terminal and its section of the report.
 */
import type { z } from 'zod';
import type { Table } from '../base/tables.ts';
import type { Contents, Kind } from '../engine/model.ts';
import type { ReportSection } from '../exchange/reports.ts';
import type { Subject } from './subject.ts';
import type { NameKeys } from './names.ts';

/** Something that a project keeps beside its model. */
export interface Kept<Value> {
  /** Its name in the project file. */
  readonly kind: string;
  /** It must go on accepting whatever any released version wrote. */
  readonly schema: z.ZodType<Value>;
  /** Where it holds names, besides the usual keys. It is saved with ids, and loaded with today's names. */
  readonly names?: NameKeys;
}

/** What a study's form last held. A project keeps one of each kind. */
export interface SettingsDefinition<Settings> extends Kept<Settings> {
  readonly key: string;
}

export function defineSettings<Settings>(definition: Kept<Settings> & { key?: string }): SettingsDefinition<Settings> {
  return { key: 'latest', ...definition };
}

/** `Request` is the part of a result that says what was asked for. */
export interface StudyDefinition<Result extends Request, Request = Result> extends Kept<Result> {
  readonly title: string;
  readonly settings?: SettingsDefinition<unknown>;
  /** The project keeps one result for each of these things, such as a scenario. With none, it keeps the latest. */
  readonly keyedBy?: readonly (Kind | 'text')[];
  /** The system, the periods and the series that the request means. It refuses one that names what is gone. */
  subject(contents: Contents, request: Request): Subject;
  /**
   * All that the result depends on, by the words that the user is told when one changes. Each is given the subject
   * with ids in place of names.
   */
  readonly reads: Readonly<Record<string, (subject: Subject, request: Request) => unknown>>;
  /** Without them it is a working part of another study, such as a trained model, and is not listed. */
  tables?(result: Result, contents: Contents): Table[];
  /** Whatever its section of the report has besides the tables. */
  section?(result: Result, contents: Contents): Partial<Omit<ReportSection, 'tables'>>;
}

export function defineStudy<Result extends Request, Request = Result>(
  definition: StudyDefinition<Result, Request>,
): StudyDefinition<Result, Request> {
  return definition;
}
