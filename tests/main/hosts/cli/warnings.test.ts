import { expect, test } from 'vitest';
import { createWarningLog } from '../../../../src/main/terminal/warnings.ts';

function logged() {
  const lines: string[] = [];
  return { lines, log: createWarningLog((line) => lines.push(line)) };
}

test('a warning of any call reaches a document that left it out', () => {
  const { log } = logged();
  log.collect({ warnings: ['An older forecast is used.', { where: 'Lake', message: 'It is empty.' }] });
  log.collect(undefined);
  expect(log.addTo({ path: 'out.csv' })).toEqual({
    path: 'out.csv',
    warnings: ['An older forecast is used.', 'Lake: It is empty.'],
  });
});

test('a document keeps its own warnings as they are, and gains none twice', () => {
  const { log } = logged();
  const own = [{ where: 'Lake', message: 'It is empty.' }, 'Dry: A gap was filled.'];
  log.collect({ warnings: ['Lake: It is empty.', 'A gap was filled.', 'One member is left out.'] });
  expect(log.addTo({ warnings: own })).toEqual({ warnings: [...own, 'One member is left out.'] });
});

test('the terminal shows each warning once, and none that the text holds', () => {
  const { log, lines } = logged();
  log.collect({ warnings: ['Shown early.', 'In the text.', 'Forgotten.'] });
  log.show(['Shown early.']);
  log.showRest('A table\n\nIn the text.');
  expect(lines).toEqual(['Warning: Shown early.', 'Warning: Forgotten.']);
});
