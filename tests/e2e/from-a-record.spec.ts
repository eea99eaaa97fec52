import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { recordText } from '../support/operation-record.ts';
import { expectTidy } from './support/audit.ts';
import { button, choose, goTo } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('a file of operation becomes rules, a project and a search', async ({ app }) => {
  const path = join(app.folder, 'Lago.csv');
  const text = recordText({
    Aporte: (day) => day.inflow - day.evaporation,
    Salida: (day) => day.release,
    Volumen: (day, index) => day.before + (index === 40 ? 9 : 0),
  });
  writeFileSync(path, text);
  const page = await app.open();
  await app.pickFile(() => button(page, /^Start from a record/).click(), path);
  await expect(page.getByLabel('What Salida is')).toHaveValue('release');
  await expect(page.getByLabel('Storage and level are of')).toHaveValue('start');
  await expect(page.getByRole('table', { name: 'Where the balance does not close' })).toContainText('2010-02-09');
  await expectTidy(page);

  await page.getByText('Sheet, header row and dates').click();
  await expect(page.getByLabel('Header row')).toHaveAttribute('placeholder', 'Automatic: 1');

  await choose(page, 'What Salida is', 'Not used');
  await expect(page.getByRole('alert')).toContainText('Nothing was recognised as a release');
  await expect(button(page, 'Fit rules')).toBeDisabled();
  await choose(page, 'What Salida is', 'Release');

  await choose(page, 'Effort', 'A rough look');
  await button(page, 'Fit rules').click();
  await expect(page.getByRole('table', { name: 'Scores' })).toContainText('Seasonal mean');
  await expect(page.getByRole('table', { name: 'Estimates' })).toContainText('hm³');

  await button(page, /^Keep as “As operated”/).click();
  await expect(page.getByRole('heading', { name: 'Trade-offs' })).toBeVisible();
  await expect(page.getByRole('option', { name: /^Search 1/ }).first()).toBeAttached();
  await goTo(page, 'Record');
  await button(page, 'Fitted rules').click();
  await expect(page.getByRole('table', { name: 'Scores' })).toContainText('Seasonal mean');
});
