import { readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectTidy } from './support/audit.ts';
import { button } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('versions, taking from a colleague, undo, a copy, and a backup after damage', async ({ app }) => {
  const [project, text, theirs, copy] = ['nechi.headrace', 'theirs.json', 'theirs.headrace', 'copy.headrace'].map(
    (name) => join(app.folder, name),
  );
  let page = await app.open({ example: 'nechi' });
  await button(page, 'Project').click();

  const exported = JSON.parse(readFileSync(await app.savedFile(() => button(page, 'Export as text').click()), 'utf8'));
  exported.model.parameters.find(({ name }: any) => name === 'b_P2').value = 0.55;
  writeFileSync(text, JSON.stringify(exported));
  app.cli('new', theirs, '--from', text);

  const versions = page.getByRole('region', { name: 'Versions' });
  await page.getByLabel('Name of the version').fill('<b>Approved</b>');
  await button(page, 'Save a version').click();
  await expect(versions.getByRole('rowheader')).toHaveText('<b>Approved</b> as now');

  await app.chooseProject(() => button(page, 'Choose a project').click(), theirs);
  await page.getByLabel('All rules').check();
  const change = page.getByRole('row', { name: /^Porce II flood buffer [\d.]+ % 55 %$/ });
  await expect(change).toBeVisible();
  await expectTidy(page);
  await button(page, 'Take the ticked items').click();
  await expect(versions.locator(change)).toBeVisible();

  await button(page, 'Restore').click();
  await expect(versions.getByRole('rowheader', { name: 'Before restoring' })).toBeVisible();
  await expect(versions.getByRole('rowheader', { name: /^<b>Approved<\/b> as now/ })).toBeVisible();
  await page.keyboard.press('ControlOrMeta+z');
  await expect(versions.getByRole('rowheader', { name: /^Before restoring.* as now/ })).toBeVisible();

  await button(page, 'Save a copy').click();
  await app.chooseProject(() => button(page, 'Choose where…').click(), copy);
  await expect(page.getByText(`Saved ${copy}`)).toBeVisible();
  expect(app.cli('versions', 'list', copy).versions).toHaveLength(2);

  await app.quit();
  truncateSync(project, 30_000);
  page = await app.open({ project });
  await button(page, 'Open the backup').click();
  await button(page, 'Project').click();
  await expect(page.getByRole('region', { name: 'About' })).toContainText('nechi recovered.headrace');
  await expect(page.getByRole('region', { name: 'Versions' })).toContainText('<b>Approved</b>');
  expect(statSync(project).size).toBe(30_000);

  await app.pickFile(() => button(page, 'Open exported text').click(), text);
  await expect(page.getByText(/now working in .*Nechí( 2)?\.headrace/)).toBeVisible();
});
