import { readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createBackend } from '../../src/main/backend/backend.ts';
import { expectTidy } from './support/audit.ts';
import { button, choose } from './support/steps.ts';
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
  page = await app.open({ project, screen: '' });
  await button(page, 'Open the backup').click();
  await expect(page.getByRole('contentinfo')).toContainText('nechi recovered.headrace');
  await button(page, 'Project').click();
  await expect(page.getByRole('region', { name: 'About' })).toContainText('nechi recovered.headrace');
  await expect(page.getByRole('region', { name: 'Versions' })).toContainText('<b>Approved</b>');
  expect(statSync(project).size).toBe(30_000);

  await app.pickFile(() => button(page, 'Open exported text').click(), text);
  await expect(page.getByText(/now working in .*Nechí( 2)?\.headrace/)).toBeVisible();
});

test('a project that is open elsewhere says what that means, and can be edited once it is free', async ({ app }) => {
  const { path } = app.cli('new', 'folsom.headrace', '--example', 'folsom');
  const other = createBackend({ home: join(app.folder, 'other'), projects: app.folder });
  await other.call('project.open', { path });
  const page = await app.open({ project: path });
  const notice = page.getByRole('group', { name: 'Open for reading' });
  const inForce = page.getByRole('article', { name: 'Safe release' }).getByRole('checkbox');
  try {
    await expect(notice).toContainText('is open in another Headrace window or command');
    await inForce.click();
    await expect(page.getByRole('alert')).toContainText('Nothing was changed.');
    await expect(inForce).toBeChecked();
    await choose(page, 'Units', 'SI units');
    await expect(page.getByRole('combobox', { name: 'Units' })).toHaveValue('us');
    await button(notice, 'Try again').click();
    await expect(page.getByText('It can still only be read.')).toBeVisible();
  } finally {
    await other.close();
  }
  await button(notice, 'Try again').click();
  await expect(notice).toBeHidden();
  await inForce.click();
  await expect(button(page, 'Undo')).toBeEnabled();
});
