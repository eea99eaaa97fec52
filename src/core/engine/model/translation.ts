/** A model refers to things by name, and whatever is kept outside it by id. These translate between the two. */
import { foldName, nameKey } from '../../base/series.ts';
import { originalName, stableId, type Named } from './ids.ts';
import { emptyModel, type Operation } from './model.ts';
import {
  createFinder,
  currentName,
  KIND_TITLES,
  KINDS,
  listThings,
  relabel,
  type Kind,
  type NamedContents,
} from './relabel.ts';
import { pickOperation } from './scenario.ts';

export interface Translate {
  (kind: Kind, name: string): string;
  /** The name of a rule or an objective, which is told apart by its key. */
  label(kind: Kind, key: string, name: string): string;
  /** Words that name things in quotation marks, and those of the `bare` kinds without. */
  text(text: string, bare: readonly Kind[]): string;
  operation(operation: Operation): Operation;
}

/** In saved text, a name is marked with its kind and id, between characters that Unicode leaves for private use. */
const mark = (kind: Kind, thing: Named): string => `\uE000${kind}\uE001${stableId(thing)}\uE001${thing.name}\uE002`;
const MARK = new RegExp(`\uE000(${KINDS.join('|')})\uE001(.*?)\uE001(.*?)\uE002`, 'gs');

/** A quoted name often follows the word for its kind, as in: the policy “Dry”. */
function markNames(contents: NamedContents, text: string, bare: readonly Kind[]): string {
  const names = bare
    .flatMap((kind) => listThings(contents, kind).map(({ name }) => name))
    .filter((name) => name && text.includes(name))
    .sort((a, b) => b.length - a.length)
    .map((name) => name.replace(/[$()*+./?[-^{|}]/g, '\\$&'));
  const quoted = '(?<=(\\p{L}*) ?“)[^“”]+(?=”)';
  const wholeWords = `(?<![\\p{L}\\p{N}])(?:${names.join('|') || '$^'})(?![\\p{L}\\p{N}]| “)`;
  return text.replace(new RegExp(`${quoted}|${wholeWords}`, 'gu'), (name, wordBefore: string | undefined) => {
    const stated = KINDS.filter((kind) => KIND_TITLES[kind].toLowerCase() === wordBefore?.toLowerCase());
    for (const kind of wordBefore === undefined ? bare : [...stated, ...KINDS]) {
      const thing = listThings(contents, kind).find((each) => each.name === name);
      if (thing) return mark(kind, thing);
    }
    return name;
  });
}

/** An operation holds its own rules, zones and tunable numbers, which carry their ids with them. */
function translateOperation(
  operation: Operation,
  translate: (kind: Kind, name: string) => string,
  nameFor: (kind: Kind, thing: Named) => string | undefined,
): Operation {
  const model = { ...emptyModel(''), ...structuredClone(pickOperation(operation)) };
  const names = new Map(model.parameters.map((each) => [each.name, nameFor('parameter', each) ?? each.name]));
  // The name of one that is gone may have passed to another.
  if (new Set(names.values()).size < names.size) names.clear();
  relabel(
    model,
    (kind, name) => {
      const translated = kind === 'parameter' ? names.get(name) : translate(kind, name);
      return translated === name ? undefined : translated;
    },
    (kind, thing) => (kind === 'parameter' ? names.get(thing.name) : nameFor(kind, thing)) ?? thing.name,
  );
  return pickOperation(model);
}

function withCurrentLabels({ model }: NamedContents, operation: Operation): Operation {
  const labels = new Map(model.parameters.map((each) => [stableId(each), each.label]));
  const parameters = operation.parameters.map((each) => ({ ...each, label: labels.get(stableId(each)) ?? each.label }));
  return { ...operation, parameters };
}

/** A name that nothing has stays as it is. */
export function toIds(contents: NamedContents): Translate {
  const find = createFinder(contents);
  const translate = (kind: Kind, name: string): string => stableId(find(kind, name) ?? { name });
  return Object.assign(translate, {
    label: (kind: Kind, key: string, name: string) => mark(kind, { name, uid: translate(kind, key) }),
    text: (text: string, bare: readonly Kind[]) => markNames(contents, text, bare),
    operation: (operation: Operation) => translateOperation(operation, translate, () => undefined),
  });
}

/** Today's names. That of a deleted thing says so if another has taken it. */
export function toNames(contents: NamedContents): Translate {
  const find = createFinder(contents);
  function translate(kind: Kind, uid: string, name = originalName(uid)): string {
    // The first release kept names as they were typed, in any letter case, and a series' without its unit.
    const isMeant = (thing: Named): boolean =>
      (kind === 'series' ? nameKey : foldName)(stableId(thing)) === foldName(uid);
    const current = currentName(contents, kind, { name, uid }) ?? listThings(contents, kind).find(isMeant)?.name;
    return current ?? (find(kind, name) ? `${name}, deleted` : name);
  }
  const text = (saved: string): string =>
    saved.replace(MARK, (_, kind: Kind, uid: string, name: string) => translate(kind, uid, name));
  return Object.assign(translate, {
    // A result of the first release has no marks, and its keys are ids.
    label: (kind: Kind, key: string, name: string) => (text(name) === name ? translate(kind, key, name) : text(name)),
    text,
    operation: (operation: Operation) =>
      withCurrentLabels(
        contents,
        translateOperation(operation, translate, (kind, thing) => currentName(contents, kind, thing)),
      ),
  });
}
