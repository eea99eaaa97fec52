// The tables of a model, as places that a file's table can be put in.
import { InputError } from '../../base/errors.ts';
import { foldName } from '../../base/series.ts';
import { applies, forEachSlot, listSubjects, type FieldOf, type Model, type Path } from '../../engine/model.ts';
import { quote } from './hints.ts';

export interface TablePlace {
  /** Such as: Reservoir “Folsom”, outlet “Spillway”, capacity by level. */
  readonly where: string;
  readonly path: Path;
  readonly field: FieldOf<'table'> | FieldOf<'twoWay'>;
}

export function listTablePlaces(model: Model): TablePlace[] {
  const places: TablePlace[] = [];
  for (const subject of listSubjects(model)) {
    forEachSlot(subject, ({ field, owner, where, path }) => {
      if (!applies(field, owner)) return false;
      if (field.type === 'table' || field.type === 'twoWay') places.push({ where, path, field });
      return true;
    });
  }
  return places;
}

const splitWords = (text: string): string[] => foldName(text).match(/[\p{L}\p{N}]+/gu) ?? [];

/** The one place whose description has all these words: "Folsom spillway". */
export function findTablePlace(model: Model, words: string): TablePlace {
  const [all, wanted] = [listTablePlaces(model), splitWords(words)];
  const fitting = all.filter(({ where }) => wanted.every((word) => splitWords(where).includes(word)));
  const exact = fitting.filter(({ where }) => splitWords(where).join() === wanted.join());
  const found = exact.length > 0 ? exact : fitting;
  if (found.length === 1) return found[0];
  if (all.length === 0) throw new InputError('The project has no table to replace. Add a reservoir first.');
  const list = (found.length > 0 ? found : all).map(({ where }) => `\n  ${where}`).join('');
  throw new InputError(
    `${found.length > 0 ? `${quote(words)} could be any of these:` : `No table is called ${quote(words)}. There are:`}${list}`,
  );
}
