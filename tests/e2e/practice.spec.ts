import { expectTidy } from './support/audit.ts';
import { button, goTo } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('a flood is practised by the keys, survives leaving the screen, and ends beside the best possible', async ({
  app,
}) => {
  const page = await app.open({ example: 'john-martin' });
  const step = (number: number) => page.getByRole('heading', { name: `Step ${number} of` });
  const first = page.getByRole('textbox', { name: /^Release of John Martin from/ }).first();
  await goTo(page, 'Today');
  await button(page, 'Practice').click();
  await button(page, 'Start').click();
  await expect(step(1)).toBeVisible();
  await page.keyboard.press('r');
  await expect(step(2)).toBeVisible();
  await first.pressSequentially('9000');
  await page.keyboard.press('Control+Enter');
  await expect(step(3)).toBeVisible();
  await expect(first).toHaveValue('');
  await expectTidy(page);

  await goTo(page, 'Project');
  await goTo(page, 'Today');
  await button(page, 'Step back (B)').click();
  await expect(step(2)).toBeVisible();
  await expect(first).toHaveValue('9000');
  await page.keyboard.press('Control+Enter');
  await button(page, 'Rules to the end').click();
  await expect(page.getByRole('region', { name: 'How it went' })).toContainText('the best possible is');
  await expect(page.getByRole('list', { name: 'Obligations broken' })).toContainText(/Yours: .* releases 9000 cfs/);
});
