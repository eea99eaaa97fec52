import { button, goTo } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('renaming in the window keeps results current and the selection in place', async ({ app }) => {
  const page = await app.open({ example: 'nechi' });
  async function rename(label: string, name: string) {
    const box = page.getByLabel(label).first();
    await box.fill(name);
    await box.press('Enter');
  }
  await goTo(page, 'Scenarios');
  await button(page, 'Keep the current rules').click();
  await page.getByRole('button', { name: /^Run \d/ }).click();
  const count = await page.getByLabel('Name of the scenario').count();
  await expect(page.getByText('Up to date')).toHaveCount(count);
  await rename('Name of the scenario', 'As today');

  await goTo(page, 'Rules');
  await rename('Name of the rule', 'Renamed rule');
  await goTo(page, 'Network');
  await page.locator('.vue-flow__node', { hasText: 'Troneras' }).first().click();
  await rename('Name of the element', 'miraflores');
  await expect(page.getByText('Names must differ by more than letter case or accents.')).toBeVisible();
  await rename('Name of the element', 'Middle lake');
  await expect(page.getByLabel('Name of the element')).toHaveValue('Middle lake');

  await goTo(page, 'Scenarios');
  await expect(page.getByRole('article', { name: 'As today' })).toContainText('Up to date');
  await expect(page.getByText('Up to date')).toHaveCount(count);
});
