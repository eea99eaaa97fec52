/** Saves and loads the results and the settings of every study, and tells whether a result still holds. */
import { z } from 'zod';
import { attempt, InputError } from '../../../core/base/errors.ts';
import { toIds, toNames, type Contents } from '../../../core/engine/model.ts';
import {
  describeChanges,
  describeSubject,
  madeFromSchema,
  type ResultProvenance,
} from '../../../core/studies/provenance.ts';
import type { Kept, SettingsDefinition, StudyDefinition } from '../../../core/studies/study.ts';
import { NOT_READ, subjectWithoutNames } from '../../../core/studies/subject.ts';
import { fingerprintParts } from '../../store/checksum.ts';
import type { Project } from '../../store/project.ts';
import { resultKind, type ResultKind } from '../../store/results.ts';
import { nameKeys, translateNames, type NameKeys } from '../../../core/studies/names.ts';

/** Saved beside a result: what made it, and a fingerprint of each part that it read. */
const stampSchema = z.object({ madeFrom: madeFromSchema, inputs: z.record(z.string(), z.string()) });
type Stamp = z.infer<typeof stampSchema>;

const MADE_FROM_NAMES: NameKeys = {
  ...nameKeys([], 'madeFrom.system', 'madeFrom.rules', 'inputs.period'),
  ...nameKeys(['period'], 'madeFrom.period', 'madeFrom.step'),
  'madeFrom.series': ['series'],
};

export interface Saved<Result> {
  readonly result: Result;
  /** Absent from a result of format 1 that did not hold when its project was upgraded. */
  readonly stamp?: Stamp;
}

export interface SavedStudy<Result extends Request, Request = Result> extends StudyDefinition<Result, Request> {
  /** For a result that builds on other saved work, such as its earlier steps: what of that has changed. */
  changedWork?(project: Project, result: Result, request: Request): string[];
  /** Brings in what the result only shows and did not read, such as the project's price. */
  refresh?(contents: Contents, result: Result): Result;
}

/** The names of the things that a study is `keyedBy`. */
type Names = readonly (string | undefined)[];
type Keyed = Pick<StudyDefinition<unknown>, 'keyedBy'>;

export function storedKind<Value>({ kind, schema }: Kept<Value>): ResultKind<Value & { stamp?: Stamp }> {
  return resultKind(kind, z.intersection(schema, z.object({ stamp: stampSchema.optional() })));
}

function keyFor(contents: Contents, { keyedBy }: Keyed, names: Names): string {
  const ids = keyedBy?.map((kind, at) =>
    kind === 'text' || !names[at] ? names[at] : toIds(contents)(kind, names[at]),
  );
  return ids?.join('\n') ?? 'latest';
}

type Reader<Request> = Pick<StudyDefinition<Request>, 'subject' | 'reads'>;

function stampFor<Request>(contents: Contents, study: Reader<Request>, request: Request): Stamp {
  const subject = study.subject(contents, request);
  const nameless = subjectWithoutNames(subject, contents.series);
  const inputs = Object.entries(study.reads).flatMap(([part, read]) => {
    const value = read(nameless, request);
    return value === NOT_READ ? [] : [[part, fingerprintParts(value)]];
  });
  return { madeFrom: describeSubject(subject, study.reads), inputs: Object.fromEntries(inputs) as Stamp['inputs'] };
}

/** One fingerprint of all that a study would read. It keys work that can be taken up again. */
export function inputsFingerprint<Request>(contents: Contents, study: Reader<Request>, request: Request): string {
  return fingerprintParts(stampFor(contents, study, request).inputs);
}

/** Holds a saved result against the project. With a `request`, against that in place of its own. */
export function provenanceIn<Result extends Request, Request>(
  project: Project,
  study: SavedStudy<Result, Request>,
  { result, stamp }: Saved<Result>,
  request: Request = result,
): ResultProvenance {
  if (!stamp) {
    const outOfDate = 'Out of date because an earlier Headrace made it, and the project or the method has changed.';
    return { madeFrom: {}, changed: ['method'], outOfDate };
  }
  const { value: now, problem } = attempt(() => stampFor(project, study, request));
  const parts = Object.keys({ ...study.reads, ...stamp.inputs });
  const changed = parts.filter((part) => stamp.inputs[part] !== now?.inputs[part]);
  if (now && changed.length === 0) {
    const work = study.changedWork?.(project, result, request) ?? [];
    return { madeFrom: now.madeFrom, changed: work, outOfDate: describeChanges(work) };
  }
  const outOfDate = now ? describeChanges(changed) : `Out of date because it could not be made now. ${problem}`;
  return { madeFrom: stamp.madeFrom, changed, outOfDate };
}

/** Of a result that has just been made from `contents`. */
export function freshProvenance<Request>(
  contents: Contents,
  study: Reader<Request>,
  request: Request,
): ResultProvenance {
  return { madeFrom: describeSubject(study.subject(contents, request), study.reads), changed: [] };
}

/** `from` is the project as the work found it: the user may have edited on since. Gives what made the result. */
export function saveResult<Result extends Request, Request>(
  project: Project,
  study: StudyDefinition<Result, Request>,
  result: NoInfer<Result>,
  from: Contents,
  names: Names = [],
): ResultProvenance {
  const stamp = stampFor(from, study, result);
  const stored = translateNames({ ...result, stamp }, { ...study.names, ...MADE_FROM_NAMES }, toIds(from));
  project.results.put(storedKind(study), keyFor(from, study, names), stored);
  return { madeFrom: stamp.madeFrom, changed: [] };
}

export function loadResult<Result>(
  project: Project,
  study: Kept<Result> & Keyed,
  names: Names = [],
): Saved<Result> | undefined {
  const found = project.results.get(storedKind(study), keyFor(project, study, names));
  if (!found) return undefined;
  const { stamp, ...result } = translateNames(found, { ...study.names, ...MADE_FROM_NAMES }, toNames(project));
  return { result: result as Result, stamp };
}

/** For a change that needs no new work, and so leaves what made the result as it was. Names in it are ids. */
export function amendResult<Result>(
  project: Project,
  study: Kept<Result> & Keyed,
  names: Names,
  amend: (result: Result) => Result,
): void {
  const [kind, key] = [storedKind(study), keyFor(project, study, names)];
  const found = project.results.get(kind, key);
  if (found) project.results.put(kind, key, { ...amend(found), stamp: found.stamp });
}

/** Leaves a result whole, and out of date for good because "the method has changed". */
export function markEarlierMethod<Result>(project: Project, study: Kept<Result> & Keyed, names: Names): void {
  const [kind, key] = [storedKind(study), keyFor(project, study, names)];
  const found = project.results.get(kind, key);
  if (!found?.stamp) return;
  const inputs = { ...found.stamp.inputs, method: 'earlier' };
  project.results.put(kind, key, { ...found, stamp: { ...found.stamp, inputs } });
}

/** A saved result as it is shown. */
export function findResult<Result extends Request, Request>(
  project: Project,
  study: SavedStudy<Result, Request>,
  names: Names = [],
): { result: Result; provenance: ResultProvenance } | undefined {
  const saved = loadResult(project, study, names);
  if (!saved) return undefined;
  const result = study.refresh?.(project, saved.result) ?? saved.result;
  return { result, provenance: provenanceIn(project, study, saved) };
}

/** What each saved result is of, by today's names. The one that was saved last comes last. */
export function listResults<Result>(project: Project, study: Kept<Result> & Keyed): string[][] {
  return project.results.list(storedKind(study)).map(({ key }) => {
    const ids = study.keyedBy?.length === 1 ? [key] : key.split('\n');
    return (study.keyedBy ?? []).map((kind, at) => (kind === 'text' ? ids[at] : toNames(project)(kind, ids[at])));
  });
}

export function removeResult<Result>(project: Project, study: Kept<Result> & Keyed, names: Names): void {
  if (project.readOnly) throw new InputError(`${project.readOnly} Nothing was changed.`);
  project.results.remove(storedKind(study), keyFor(project, study, names));
}

export function rememberSettings<Settings>(
  project: Project,
  settings: SettingsDefinition<Settings>,
  value: Settings,
): void {
  const stored = translateNames(value, settings.names, toIds(project));
  project.results.put(resultKind(settings.kind, settings.schema), settings.key, stored);
}

export function rememberedSettings<Settings>(
  project: Project,
  settings: SettingsDefinition<Settings>,
): Settings | undefined {
  const stored = project.results.get(resultKind(settings.kind, settings.schema), settings.key);
  return translateNames(stored, settings.names, toNames(project));
}
