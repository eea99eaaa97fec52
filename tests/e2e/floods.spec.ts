import { expectTidy } from './support/audit.ts';
import { button, enter, goTo } from './support/steps.ts';
import { expect, test } from './support/test.ts';

test('a pasted flood is routed, follows its starting level, and says why and how much the dam can take', async ({
  app,
}) => {
  const page = await app.open({ example: 'john-martin' });
  await goTo(page, 'Floods');
  const peaks = page.getByRole('table', { name: 'Peaks at the dams' });
  await expect(peaks).toContainText('2000-05-19 00:00');

  await button(page, 'Saved floods').click();
  await button(page, 'Add another…').click();
  await expect(page.getByRole('table', { name: 'The largest of the record' }).getByRole('row')).toHaveCount(9);
  await page.getByLabel('Pasted flood').fill('Hours\tInflow (cfs)\n0\t0\n12\t400000\n48\t0\n72\t0');
  await button(page, 'Read the paste').click();
  await button(page, 'Route this flood').click();
  await expect(peaks).toContainText(/400\s000/);

  await enter(page, 'Starting level of John Martin', '3865');
  await expect(peaks.getByRole('cell').nth(1)).toHaveText('3865');
  await page
    .getByRole('img', { name: /^Level/ })
    .first()
    .click();
  await expect(page.getByRole('complementary', { name: 'Why' })).toContainText('Induced surcharge');
  await button(page, 'Close the explanation').click();

  await button(page, 'Find the limits').click();
  await expect(page.getByRole('table', { name: 'What each dam can take' })).toContainText('3880');
  await enter(page, 'Multiplied by', '2');
  await expect(peaks).toContainText(/800\s000/);
  await expect(page.getByText('Out of date because the flood has changed.')).toBeVisible();
  await expectTidy(page);
});
