const KEPT = 200;

/** Keeps tables by what they were made from. Every edit builds the graph anew, and most leave the works alone. */
export function createRecentCache<Made>(): (source: unknown, make: () => Made) => Made {
  const recent = new Map<string, Made>();
  return (source, make) => {
    const key = JSON.stringify(source);
    const made = recent.get(key) ?? make();
    if (recent.size >= KEPT) recent.clear();
    recent.set(key, made);
    return made;
  };
}
