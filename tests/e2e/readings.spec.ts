import { button, enter, goTo } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('readings are typed by keyboard, questioned, and stay with their date', async ({ app }) => {
  const page = await app.open({ example: 'folsom' });
  await goTo(page, 'Today');
  const level = page.getByLabel('Level of Folsom');
  await expect(level).toBeFocused();
  await enter(page, 'Date', '2016-10-01');
  await expect(page.getByRole('row', { name: /^Level of Folsom.*morning of 2016-10-01/ })).toBeVisible();
  await enter(page, 'Level of Folsom', '4100');
  await expect(page.getByLabel('Outflow of Folsom')).toBeFocused();
  await page.keyboard.type('1500');
  await page.keyboard.press('Enter');

  await button(page, 'The day after').click();
  await expect(level).toHaveValue('');
  await button(page, 'Not yet stored: 2016-10-01').click();
  await expect(level).toHaveValue('4100');
  await button(page, '4. Order').click();
  await expect(page.getByText('this order does not rest on them')).toBeVisible();
  await expect(button(page, 'Issue the order')).toBeDisabled();
  await button(page, 'Go to the readings').click();
  await expect(level).toBeFocused();
  await page.keyboard.press('Control+Enter');
  await expect(page.getByRole('alert')).toContainText('outside the table');
  await expect(page.getByRole('button', { name: /^Take 410 ft/ })).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(page.getByRole('row', { name: /^Level of Folsom.*Entered/ })).toBeVisible();

  await button(page, 'The day after').click();
  await expect(page.getByText('410 ft, carried forward from the morning of 2016-10-01')).toBeVisible();
  await expect(level).toHaveValue('');
});
