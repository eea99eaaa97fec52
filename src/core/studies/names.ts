/** Finds the names in a result or in settings, which are saved with ids and loaded with today's names. */
import type { Kind, Operation, Translate } from '../engine/model.ts';

/**
 * What the text under a key is: the name of a thing of one kind, or words in which things of several are named
 * without quotation marks. A key may be given with its parent's, as `decisions.name`. Lists do not count as parents.
 */
export type NameKeys = Readonly<Record<string, Kind | readonly Kind[] | undefined>>;

export function nameKeys(kind: NameKeys[string], ...keys: string[]): NameKeys {
  return Object.fromEntries(keys.map((key) => [key, kind]));
}

const USUAL_KEYS: NameKeys = {
  reservoir: 'element',
  element: 'element',
  scenario: 'scenario',
  flood: 'flood',
  ...nameKeys('period', 'period', 'period.name', 'testPeriod'),
  knownAhead: 'series',
  ...nameKeys(['element'], 'warnings', 'notes', 'where', 'message'),
};

export function translateNames<Value>(value: Value, ownKeys: NameKeys | undefined, translate: Translate): Value {
  const keys = new Map(Object.entries({ ...USUAL_KEYS, ...ownKeys }));
  function visit(item: unknown, key: string, parent: string): unknown {
    if (typeof item === 'string') {
      const kind = keys.get(`${parent}.${key}`) ?? keys.get(key);
      if (kind === undefined) return item;
      return typeof kind === 'string' ? translate(kind, item) : translate.text(item, kind);
    }
    if (Array.isArray(item)) return item.map((each) => visit(each, key, parent));
    if (typeof item !== 'object' || item === null || Object.getPrototypeOf(item) !== Object.prototype) return item;
    if (key === 'operation') return translate.operation(item as Operation);
    const copy = Object.fromEntries(Object.entries(item).map(([name, field]) => [name, visit(field, name, key)]));
    const { kind, name, id, ruleId = id } = item as Record<string, string | undefined>;
    if (name !== undefined && kind === 'series') copy.name = translate('series', name);
    if (name !== undefined && ruleId !== undefined && (key === 'objectives' || key === 'rules')) {
      copy.name = translate.label(key === 'rules' ? 'rule' : 'objective', ruleId, name);
    }
    return copy;
  }
  return visit(value, '', '') as Value;
}
