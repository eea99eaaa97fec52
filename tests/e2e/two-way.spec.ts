import { addCard, button, goTo, paste } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('a large two-way table is pasted, edited by cell and drawn, and so is a surcharge diagram', async ({ app }) => {
  const page = await app.open({ example: 'folsom' });
  await goTo(page, 'Rules');
  await addCard(page, 'Add a rule', 'Induced surcharge');
  await expect(page.getByRole('img', { name: 'Least outflow by level, for each inflow' })).toBeVisible();
  await button(page, 'Undo').click();

  await addCard(page, 'Add a rule', 'Minimum, maximum or set release');
  const card = page.getByRole('article', { name: 'Minimum, maximum or set release' });
  await card.getByRole('button', { name: /^Release: / }).click();
  await card.getByLabel('Form of release').selectOption('Two-way table');
  const inflows = Array.from({ length: 300 }, (_, column) => 1000 * (column + 1));
  const rows = Array.from({ length: 157 }, (_, row) => [
    470 - row,
    ...inflows.map((flow) => (flow * (157 - row)) / 200),
  ]);
  const sheet = [['Elevation (ft)', ...inflows], ...rows].map((row) =>
    row.map((cell) => cell.toLocaleString('en-US')).join('\t'),
  );
  await paste(card.getByLabel('Paste release'), sheet.join('\n'));
  await expect(card.getByRole('status')).toContainText('Down the side, Folsom level in ft');
  const grid = card.getByRole('grid', { name: 'Release' });
  await expect(grid).toHaveAttribute('aria-colcount', '301');
  await expect(grid.getByRole('rowheader').first()).toHaveText('314');
  expect(await grid.getByRole('gridcell').count()).toBeLessThan(200);

  await grid.getByRole('gridcell').first().click();
  await page.keyboard.type('77');
  await page.keyboard.press('ArrowDown');
  await expect(grid.getByRole('gridcell').first()).toHaveText('77');
  await expect(grid.getByLabel('Release, row 2, column 1')).toHaveValue('10');
  await grid.evaluate((box) => box.scrollTo(box.scrollWidth, box.scrollHeight));
  await expect(grid.getByRole('gridcell').last()).toHaveText(/^235\s500$/);
  await page.keyboard.press('Escape');
  await expect(grid).toBeHidden();
  await expect(card.getByRole('img', { name: 'Release for each Folsom inflow' })).toBeVisible();
});
