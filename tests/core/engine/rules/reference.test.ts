/** The manual's references list what the registries hold, and nothing else. */
import { expect, test } from 'vitest';
import { readPage } from '../../../../scripts/manual/pages.ts';
import { FORMULA_UNITS } from '../../../../src/core/engine/formula/dimensions.ts';
import { FUNCTIONS } from '../../../../src/core/engine/formula/functions.ts';
import { HISTORY_HELP } from '../../../../src/core/engine/formula/history.ts';
import { ELEMENT_KINDS } from '../../../../src/core/engine/schema/elements/index.ts';
import { VARIABLES_OF } from '../../../../src/core/engine/schema/variables.ts';
import { OBJECTIVE_KINDS } from '../../../../src/core/engine/objectives/registry.ts';
import { RULE_KINDS } from '../../../../src/core/engine/rules/registry.ts';

/** The cells of the table whose first heading is given. */
function rowsOf(page: string, heading: string) {
  const [table] = new RegExp(`^\\| ${heading} +\\|.*?\\n(?!\\|)`, 'ms').exec(readPage(`docs/${page}.md`));
  return table
    .trim()
    .split('\n')
    .slice(2)
    .map((line) =>
      line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
}
const codeIn = (cell: string) => [...cell.matchAll(/`([^`(]+)[^`]*`/g)].map(([, code]) => code);

test.each([
  ['rules', 'Rule', RULE_KINDS],
  ['objectives', 'Objective', OBJECTIVE_KINDS],
  ['network', 'Element', Object.values(ELEMENT_KINDS)],
])('%s.md has a row for each kind', (page, heading, kinds) => {
  expect(
    rowsOf(page, heading)
      .map(([title]) => title)
      .sort(),
  ).toEqual(kinds.map(({ title }) => title).sort());
});

test('formulas.md has every function, variable and unit', () => {
  const functions = [...[...FUNCTIONS].filter(([, { help }]) => help), ...HISTORY_HELP, ['TOTAL']].map(
    ([name]) => name,
  );
  expect(
    rowsOf('formulas', 'Function')
      .flatMap(([cell]) => codeIn(cell))
      .sort(),
  ).toEqual(functions.sort());
  expect(rowsOf('formulas', 'Of').map(([, cell]) => codeIn(cell))).toEqual(Object.values(VARIABLES_OF));

  const listed = rowsOf('formulas', 'Quantity').flatMap(([, cell]) => codeIn(cell));
  const meaningOf = (spelling: string) => {
    const { quantity, factor } = FORMULA_UNITS.find((unit) => unit.spelling === spelling);
    return `${quantity} ${factor}`;
  };
  const meanings = new Set(listed.filter((code) => !HISTORY_HELP.has(code)).map(meaningOf));
  expect(meanings).toEqual(new Set(FORMULA_UNITS.map(({ spelling }) => meaningOf(spelling))));
});
