import { button, enter, goTo } from './support/steps.ts';
import { expect, test } from './support/test.ts';

const SOLVING = { timeout: 150_000 };

test('an operator plans the hours, changes one, and plans the rest again', async ({ app }) => {
  const page = await app.open({ example: 'conowingo' });
  await goTo(page, 'Optimiser');
  await button(page, 'Schedule').click();
  await enter(page, 'From', '2023-07-17');
  await enter(page, 'Hours', '4');
  await page.getByText('More settings').click();
  await page.getByLabel('Value of the water left at the end').selectOption('flat');
  await button(page, 'Plan the hours').click();
  await expect(page.getByText(/more than the rules\. The gap/)).toBeVisible(SOLVING);

  await button(page, '2023-07-17 02:00').click();
  await enter(page, 'Muddy Run powerhouse', '250');
  await button(page, 'Plan the rest again').click();
  await expect(page.getByRole('row', { name: /^2023-07-17 02:00 \S+ \S+ \S+ 250 / })).toBeVisible(SOLVING);
});
