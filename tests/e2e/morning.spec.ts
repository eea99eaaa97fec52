import { expectTidy } from './support/audit.ts';
import { button, enter, goTo } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('a dam with no plant gets the rules’ plan, and an own plan becomes an order with a reason', async ({ app }) => {
  const page = await app.open({ example: 'john-martin' });
  const plan = (name: string) => page.getByRole('radiogroup', { name: 'Plan' }).getByRole('region', { name });
  await goTo(page, 'Today');
  await button(page, '3. Plan').click();
  await expect(plan('Rules')).toContainText(/John Martin: [\d\s.]+ cfs/);
  await expect(plan('Optimiser')).toContainText('With no power plant');

  // The answer follows the keys, before the cell is left.
  const first = page.getByRole('textbox', { name: /^Release of John Martin from/ }).first();
  await first.pressSequentially('9000');
  await expect(plan('Yours').getByRole('note')).toContainText('releases 9000 cfs, where “Channel at Lamar” allows');
  await expect(page.getByRole('row', { name: /^Above “Channel at Lamar/ })).toBeVisible();
  await expectTidy(page);
  await page.keyboard.press('Control+Enter');

  await expect(page.getByRole('textbox', { name: 'Reason for not following the rules' })).toBeFocused();
  await page.keyboard.press('Control+Enter');
  await expect(page.getByRole('alert')).toContainText('Give a reason');
  await page.keyboard.type('Flushing the channel');
  await enter(page, 'Issued by', 'Desk');

  await button(page, '2. Outlook').click();
  await page.getByText('More', { exact: true }).click();
  await enter(page, 'Members', '5');
  await button(page, '4. Order').click();
  await expect(page.getByRole('alert')).toContainText('the outlook changed');
  await expect(button(page, 'Issue the order')).toBeDisabled();
  await button(page, 'Look at the plan again').click();
  await expect(plan('Yours')).toContainText('9000 cfs');
  await page.keyboard.press('Control+Enter');
  await enter(page, 'Issued by', 'Desk');
  await button(page, 'Issue the order').click();
  await expect(page.getByText('saved as entry 1 of the log')).toBeVisible();
  await expect(page.getByRole('region', { name: 'Release order' })).toContainText('Flushing the channel');
  await expect(button(page, 'Print the order')).toBeVisible();
});
