import { expectTidy } from './support/audit.ts';
import { button, enter, goTo } from './support/steps.ts';
import { expect, test } from './support/test.ts';

const SOLVING = { timeout: 150_000 };

test('an operator tests the method on past years, and verifies its forecasts', async ({ app }) => {
  const page = await app.open({ example: 'gerd' });
  await goTo(page, 'Optimiser');
  await button(page, 'Test bed').click();
  await enter(page, 'From', '1997-01-01');
  await button(page, 'Run 4 cases').click();
  await expect(page.getByRole('main').getByRole('button', { name: 'Cancel' })).toBeHidden(SOLVING);
  // Where head is all that there is to gain, perfect foresight must beat the rules.
  await expect(page.getByRole('row', { name: /^Operating rules [-−][\d.]+ \+\d/ })).toBeVisible(SOLVING);
  await expect(page.getByRole('row', { name: /^Unique decision [-−\d]/ })).toBeVisible(SOLVING);
  await expectTidy(page);

  await enter(page, 'From', '1996-01-01');
  await button(page, 'Run 4 cases').click();
  await button(page.getByRole('dialog', { name: 'Replace the last test?' }), 'Cancel').click();
  await expect(page.getByRole('row', { name: /^Unique decision [-−\d]/ })).toBeVisible();

  await button(page, 'Catchments').click();
  await button(page, 'Verify').click();
  await expect(page.getByText(/forecasts of the 365-day mean.* a skill of/)).toBeVisible(SOLVING);
  await expectTidy(page);
});
