import { globSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { withoutFlags } from '../../src/core/exchange/formats/hints.ts';

test('no sentence of the core names a flag in a way that the window cannot take out', () => {
  const named = globSync('src/core/**/*.ts').flatMap((path) =>
    readFileSync(path, 'utf8')
      .split('\n')
      .filter((line) => !/^\s*(\/\/|\/?\*)/.test(line))
      .filter((line) => /[a-z,] \(?--[a-z]{2}/.test(withoutFlags(line.replace(/\$\{[^}]*\}/g, 'X'))))
      .map((line) => `${path}: ${line.trim()}`),
  );
  expect(named.filter((line) => !line.includes('/formats/hints.ts'))).toEqual([]);
  expect(withoutFlags('Import it in its place (--map "Q (raw)=Inflow"). Then (--from 2020-01-01) run.')).toBe(
    'Import it in its place. Then run.',
  );
});
