import { findByName, nameKey } from '../../base/series.ts';
import { QUANTITIES } from '../../base/units.ts';
import { VARIABLES, variablesReportedBy } from '../schema/variables.ts';
import type { Vocabulary } from './scratch.ts';
import { FORMULA_UNITS } from './dimensions.ts';
import { FUNCTIONS } from './functions.ts';
import { HISTORY_HELP } from './history.ts';
import { bracket } from './tokens.ts';
import { TOTAL_HELP } from './totals.ts';

export interface Completion {
  readonly label: string;
  readonly detail: string;
  /** Replaces the text from `from` to the caret. */
  readonly text: string;
  readonly from: number;
}

type Offer = Omit<Completion, 'from'> & { readonly key: string };
const offer = (key: string, text: string, detail: string, label = text): Offer => ({ key, text, detail, label });

function functionHelp(): (readonly [name: string, usage: string, meaning: string])[] {
  const own = [...FUNCTIONS].flatMap(([name, { help }]) => (help ? [[name, ...help] as const] : []));
  return [...own, ...[...HISTORY_HELP].map(([name, help]) => [name, ...help] as const), ['TOTAL', ...TOTAL_HELP]];
}

/** What may be typed next, given the text before the caret. */
export function completions(before: string, vocabulary: Vocabulary, seriesNames: readonly string[]): Completion[] {
  const { elements, parameters } = vocabulary;
  function matching(offers: Offer[], typed: string, from = before.length - typed.length): Completion[] {
    const place = ({ key }: Offer): number => nameKey(key).indexOf(nameKey(typed));
    const found = offers.filter((each) => place(each) >= 0).sort((a, b) => place(a) - place(b));
    return found.map(({ key, ...completion }) => ({ ...completion, from }));
  }
  const names = [
    ...elements.map(({ name, kind }) => offer(name, `${bracket(name)}.`, kind, name)),
    ...seriesNames.map((name) => offer(name, bracket(name), 'series', name)),
    ...parameters.map(({ name }) => offer(name, bracket(name), 'tunable number', name)),
  ];

  const inBrackets = /\[([^\]]*)$/.exec(before);
  if (inBrackets) return matching(names, inBrackets[1], inBrackets.index);

  const afterDot = /(?:\[([^[]*)\]|(\p{L}[\p{L}\p{N}_]*))\.(\p{L}*)$/u.exec(before);
  if (afterDot) {
    const isSystem = afterDot[2]?.toUpperCase() === 'SYSTEM';
    const element = isSystem ? undefined : findByName(elements, afterDot[1] ?? afterDot[2]);
    const variables = isSystem || element ? variablesReportedBy(element) : [];
    return matching(
      variables.map((name) => offer(name, name, VARIABLES[name].label)),
      afterDot[3],
    );
  }

  const afterNumber = /(?<![\p{L}_\d])[\d.]+ +([\p{L}°][\p{L}\p{N}/]*)$/u.exec(before);
  if (afterNumber) {
    const units = FORMULA_UNITS.map(({ spelling, quantity }) => offer(spelling, spelling, QUANTITIES[quantity].label));
    const isWhole = units.some(({ key }) => key.toLowerCase() === afterNumber[1].toLowerCase());
    return isWhole ? [] : matching(units, afterNumber[1]);
  }

  const word = /(?<![\p{L}\p{N}_])[\p{L}_][\p{L}\p{N}_]*$/u.exec(before)?.[0];
  if (!word) return [];
  const functions = functionHelp().map(([name, usage, meaning]) =>
    offer(name, usage.endsWith('()') ? usage : `${name}(`, meaning, usage),
  );
  return matching([...functions, ...names, offer('SYSTEM', 'SYSTEM.', 'the whole system', 'SYSTEM')], word);
}
