import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_FOLDER } from '../../src/main/locations.ts';

/** From the root of the repository. */
export const PAGES = [
  'README.md',
  ...readdirSync(join(PACKAGE_FOLDER, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

export function readPage(page: string): string {
  return readFileSync(join(PACKAGE_FOLDER, page), 'utf8');
}

/** The words after `headrace` on each such line of a page's `sh` blocks, as a shell would split them. */
export function commandLines(text: string): string[][] {
  const blocks = [...text.matchAll(/^ *```sh\n(.*?)^ *```/gms)].map(([, block]) => block.replaceAll('\\\n', ' '));
  return blocks
    .flatMap((block) => block.split('\n'))
    .map((line) => line.match(/#.*|(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? [])
    .filter(([first]) => first === 'headrace')
    .map((words) =>
      words.slice(1).flatMap((word) => (word.startsWith('#') ? [] : word.replace(/(["'])(.*?)\1/g, '$2'))),
    );
}
