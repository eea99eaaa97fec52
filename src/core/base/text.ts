/** With `NFKD`, raised digits, ligatures and wide letters become plain too. */
export function withoutAccents(text: string, form: 'NFD' | 'NFKD' = 'NFD'): string {
  return text.normalize(form).replace(/\p{M}/gu, '');
}

/** For comparing what was typed, whatever its letter case or accents. */
export function foldCase(text: string): string {
  return withoutAccents(text).toLowerCase();
}
