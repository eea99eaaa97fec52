interface Offered {
  readonly group: string;
  readonly title: string;
}

/** By group, and then by title, so that a new kind finds its own place. */
export function inMenuOrder<Kind extends Offered>(kinds: readonly Kind[], groups: readonly string[]): Kind[] {
  return kinds.toSorted((a, b) => groups.indexOf(a.group) - groups.indexOf(b.group) || (a.title < b.title ? -1 : 1));
}
