/** The files of docs/, built into the app. */
const byName = (files: Record<string, string>): ReadonlyMap<string, string> =>
  new Map(Object.entries(files).map(([path, content]) => [path.replace(/^.*\/docs\//, ''), content]));

export const CONTENTS_PAGE = 'README.md';
export const PAGES = byName(
  import.meta.glob('../../../../docs/*.md', { query: '?raw', import: 'default', eager: true }),
);
export const PICTURES = byName(
  import.meta.glob('../../../../docs/**/*.png', { query: '?url', import: 'default', eager: true }),
);
