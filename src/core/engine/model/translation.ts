/** A model refers to things by name, and whatever is kept outside it by id. These translate between the two. */
import { emptyModel, type Operation } from './model.ts';
import { originalName, stableId, type Named } from './ids.ts';
import { createFinder, currentName, KIND_TITLES, KINDS, listThings, relabel } from './relabel.ts';
import type { Kind, NamedContents } from './relabel.ts';
import { operationOf } from './scenario.ts';

export interface Translate {
  (kind: Kind, name: string): string;
  /** The name of a rule or an objective, which is told apart by its key. */
  label(kind: Kind, key: string, name: string): string;
  /** A sentence that mentions things. */
  text(text: string): string;
  operation(operation: Operation): Operation;
}

/** In saved text, a name is marked with its kind and id, between characters that Unicode leaves for private use. */
const mark = (kind: Kind, thing: Named): string => `\uE000${kind}\uE001${stableId(thing)}\uE001${thing.name}\uE002`;
const MARK = new RegExp(`\uE000(${KINDS.join('|')})\uE001(.*?)\uE001(.*?)\uE002`, 'gs');

/** Our messages put a name in quotation marks, often after its kind, but give an element's bare. */
function markNames(contents: NamedContents, text: string): string {
  const elements = contents.model.elements.map(({ name }) => name).filter((name) => name && text.includes(name));
  const bare = elements
    .toSorted((a, b) => b.length - a.length)
    .map((name) => name.replace(/[$()*+./?[-^{|}]/g, '\\$&'));
  const pattern = `(?<=(\\p{L}*) ?“)([^“”]+)(?=”)|(?<![\\p{L}\\p{N}])(?:${bare.join('|') || '$^'})(?![\\p{L}\\p{N}]| “)`;
  return text.replace(new RegExp(pattern, 'gu'), (name, wordBefore: string | undefined) => {
    const stated = KINDS.filter((kind) => KIND_TITLES[kind].toLowerCase() === wordBefore?.toLowerCase());
    // A zone's id holds only within its reservoir.
    for (const kind of [...stated, ...KINDS].filter((each) => each !== 'zone')) {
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
  const model = { ...emptyModel(''), ...structuredClone(operationOf(operation)) };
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
  return operationOf(model);
}

/** A name that nothing has stays as it is. */
export function toIds(contents: NamedContents): Translate {
  const find = createFinder(contents);
  const translate = (kind: Kind, name: string): string => stableId(find(kind, name) ?? { name });
  return Object.assign(translate, {
    label: (kind: Kind, key: string, name: string) => mark(kind, { name, uid: translate(kind, key) }),
    text: (text: string) => markNames(contents, text),
    operation: (operation: Operation) => translateOperation(operation, translate, () => undefined),
  });
}

/** Today's names. That of a deleted thing says so if another has taken it. */
export function toNames(contents: NamedContents): Translate {
  const find = createFinder(contents);
  function translate(kind: Kind, uid: string, name = originalName(uid)): string {
    return currentName(contents, kind, { name, uid }) ?? (find(kind, name) ? `${name}, deleted` : name);
  }
  const text = (saved: string): string =>
    saved.replace(MARK, (_, kind: Kind, uid: string, name: string) => translate(kind, uid, name));
  return Object.assign(translate, {
    // A result of the first release has no marks, and its keys are ids.
    label: (kind: Kind, key: string, name: string) => (text(name) === name ? translate(kind, key, name) : text(name)),
    text,
    operation: (operation: Operation) =>
      translateOperation(operation, translate, (kind, thing) => currentName(contents, kind, thing)),
  });
}
