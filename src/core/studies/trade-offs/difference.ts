/** Two policies as a difference of sentences. */
import { describeField, describeRule, ZONE_FIELDS, type Operation, type Wording } from '../../engine/model.ts';

export interface Sentence {
  readonly key: string;
  readonly title: string;
  readonly text: string;
}

export function operationSentences({ rules, zones, parameters }: Operation, given: Wording): Sentence[] {
  const wording = { ...given, parameters };
  return [
    ...zones.map((zone) => ({
      key: JSON.stringify([zone.reservoir, zone.name]),
      title: `${zone.reservoir}: ${zone.name}`,
      text: `The zone reaches up to ${describeField(ZONE_FIELDS.top, zone, 'top', wording)}.`,
    })),
    ...rules
      .filter(({ enabled }) => enabled)
      .map((rule) => ({
        key: JSON.stringify(rule.id),
        title: 'reservoir' in rule ? `${rule.reservoir}: ${rule.name}` : rule.name,
        text: describeRule(rule, wording),
      })),
  ];
}

interface Word {
  readonly text: string;
  readonly differs: boolean;
}

/** The words of `text`, with those marked that are not in its longest common subsequence with `other`. */
function markWords(text: string, other: string): Word[] {
  const [own, theirs] = [text.split(' '), other.split(' ')];
  const common = Array.from({ length: own.length + 1 }, () => new Uint16Array(theirs.length + 1));
  for (let a = own.length - 1; a >= 0; a--) {
    for (let b = theirs.length - 1; b >= 0; b--)
      common[a][b] = own[a] === theirs[b] ? common[a + 1][b + 1] + 1 : Math.max(common[a + 1][b], common[a][b + 1]);
  }
  let b = 0;
  return own.map((word, a) => {
    while (b < theirs.length && word !== theirs[b] && common[a][b + 1] > common[a + 1][b]) b++;
    const differs = word !== theirs[b];
    if (!differs) b++;
    return { text: word, differs };
  });
}

export interface SentenceDifference {
  readonly title: string;
  /** Empty on the side that lacks the rule. */
  readonly sides: readonly Word[][];
}

/** The rules in use on both sides, from the highest priority down, where their order differs. */
function differingPriority(first: Operation, second: Operation): SentenceDifference[] {
  const inUse = [first, second].map(({ rules }) => rules.filter(({ enabled }) => enabled));
  const stacks = inUse.map((rules, side) => rules.filter(({ id }) => inUse[1 - side].some((each) => each.id === id)));
  if (stacks[0].every(({ id }, place) => id === stacks[1][place]?.id)) return [];
  const texts = stacks.map((stack) => stack.map(({ name }) => name).join(' › '));
  return [{ title: 'Priority of rules', sides: texts.map((text, side) => markWords(text, texts[1 - side])) }];
}

export function differingSentences(first: Operation, second: Operation, wording: Wording): SentenceDifference[] {
  const sides = [first, second].map((each) => new Map(operationSentences(each, wording).map((one) => [one.key, one])));
  const reworded = [...new Map([...sides[0], ...sides[1]]).values()].flatMap(({ key, title }) => {
    const texts = sides.map((side) => side.get(key)?.text);
    if (texts[0] === texts[1]) return [];
    return { title, sides: texts.map((text, side) => (text ? markWords(text, texts[1 - side] ?? text) : [])) };
  });
  return [...reworded, ...differingPriority(first, second)];
}
