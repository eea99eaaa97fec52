import { writeFileSync } from 'node:fs';
import { expect, test } from './support/test.ts';

const SOLVING = { timeout: 150_000 };

test('an operator decides the morning’s releases, tries their own, and tests the method', async ({ app }) => {
  test.setTimeout(400_000);
  const page = await app.open({ example: 'saguenay' });
  const press = (name: string | RegExp) => page.getByRole('button', { name, exact: true }).click();
  const enter = async (label: string, text: string) => {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.getByLabel(label, { exact: true }).press('Tab');
  };
  await press('Today');
  await enter('Date', '1958-02-01');
  writeFileSync(`${app.folder}/levels.csv`, 'Reservoir,Level (m)\nLac-Manouane,492\nPasses-Dangereuses,430\n');
  await app.pickFile(() => press('Import levels…'), `${app.folder}/levels.csv`);
  await expect(page.getByLabel('Level of Passes-Dangereuses')).toHaveValue('430');
  await enter('Level of Lac-Saint-Jean', '99.5');
  await press('Decide the releases');

  const releases = page.getByRole('region', { name: 'Releases from 1958-02-01 to 1958-02-03' });
  await expect(releases).toContainText('Unique decision from 5 members', SOLVING);
  await expect(releases).toContainText('No level was entered for Chutes-du-Diable,');
  await releases.getByText('Why the rules release that').click();
  await expect(page.getByRole('region', { name: 'Why at Lac-Saint-Jean' })).toContainText('Released');

  await enter('Own release of Lac-Saint-Jean', '0');
  await expect(page.getByText(/Yours makes .* more than the optimised releases/)).toBeVisible(SOLVING);
  await expect(page.getByRole('row', { name: /Not meeting “Minimum generation”.* 100 .*1958-02-01/ })).toBeVisible();
  await enter('Level of Lac-Saint-Jean', '99');
  await expect(page.getByRole('button', { name: 'Decide again' })).toBeVisible();

  await press('Test bed');
  await enter('From', '1958-02-01');
  await enter('To', '1958-02-06');
  await press('Run 4 cases');
  await expect(page.getByRole('row', { name: /^Unique decision [-−\d]/ })).toBeVisible(SOLVING);

  await press('Catchments');
  await press('Verify');
  await expect(page.getByText(/a skill of 0\.\d/)).toBeVisible(SOLVING);
});
