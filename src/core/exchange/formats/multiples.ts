// Units with a multiplier written beside them: "thousands of acre-feet", "m³ × 10⁶", "0.1 mm".

const WORDS: readonly [spellings: string, factor: number][] = [
  ['tenths?', 0.1],
  ['hundredths?', 0.01],
  ['hundreds', 100],
  ["thousands?|thous\\.?|miles de|mil|milhares|milliers?|tausend|tsd\\.?|['’]000s?|1?,?000['’]?s", 1e3],
  ['lakhs?', 1e5],
  ['millions?|millionen|millones|milh[oõ]es|milioni|mio\\.?|mill?\\.|mln|mn', 1e6],
  ['billions?|milliards?|milliarden|mrd\\.?|bn', 1e9],
];
const NUMBER = String.raw`1(?:[ ,.']?000)+|0[.,]0*1|(?:10 ?(?:\^|\*\*) ?|1e\+?)-?\d\d?`;
const MULTIPLIER = [...WORDS.map(([spellings]) => spellings), NUMBER].join('|');
const BEFORE = new RegExp(`^(?:in |en )?[x×*]? ?(${MULTIPLIER})(?: ?[x×*] ?| (?:of |de |di |d')?)(.+)$`, 'i');
const AFTER = new RegExp(`^(.+?)(?: ?[x×*] ?|,? in )(${MULTIPLIER})$`, 'i');

export interface Multiple {
  readonly factor: number;
  readonly unit: string;
}

export function splitMultiple(written: string): Multiple | undefined {
  const text = written.replace(/(?<=10)[⁰¹²³⁴-⁹]+/, (power) => `^${power.normalize('NFKC')}`).trim();
  const [before, after] = [BEFORE.exec(text), AFTER.exec(text)];
  const [multiplier, unit] = before ? [before[1], before[2]] : [after?.[2], after?.[1]];
  // In capitals, MN is a state.
  if (multiplier === undefined || unit === undefined || multiplier === 'MN') return undefined;
  const named = WORDS.find(([spellings]) => new RegExp(`^(?:${spellings})$`, 'i').test(multiplier));
  const figures = multiplier.startsWith('0')
    ? multiplier.replace(',', '.')
    : multiplier.replace(/^10 ?(\^|\*\*) ?/, '1e').replace(/[ ,.']/g, '');
  return { factor: named?.[1] ?? Number(figures), unit };
}
