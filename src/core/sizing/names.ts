/** `wanted`, or else the first of "wanted 2", "wanted 3" … that is not taken, whatever the letter case. */
export function freeName(wanted: string, taken: Iterable<string>, separator = ' '): string {
  const used = new Set([...taken].map((name) => name.toLowerCase()));
  let name = wanted;
  for (let count = 2; used.has(name.toLowerCase()); count++) name = `${wanted}${separator}${count}`;
  return name;
}

export const namesOf = (items: readonly { readonly name: string }[]): string[] => items.map(({ name }) => name);
