import { expect, type Locator, type Page } from '@playwright/test';

/** Or an item of an open menu. */
export const button = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole('button', { name, exact: true }).or(within.getByRole('menuitem', { name, exact: true }));

export async function unfoldStudies(page: Page) {
  const studies = button(page.getByRole('navigation', { name: 'Screens' }), 'Studies');
  if ((await studies.getAttribute('aria-expanded')) === 'false') await studies.click();
}

export async function goTo(page: Page, screen: string) {
  const link = button(page.getByRole('navigation', { name: 'Screens' }), screen);
  if (!(await link.isVisible())) await unfoldStudies(page);
  await link.click();
}

/** Types into a field, and commits it. */
export async function enter(within: Page | Locator, label: string, text: string) {
  const box = within.getByRole('textbox', { name: label, exact: true });
  await box.fill(text);
  await box.press('Enter');
}

export function paste(cell: Locator, text: string) {
  return cell.evaluate((element, copied) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', copied);
    element.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

export async function drag(target: Locator, right: number, down: number) {
  await target.scrollIntoViewIfNeeded();
  const { x, y, width, height } = (await target.boundingBox())!;
  const { mouse } = target.page();
  await mouse.move(x + width / 2, y + height / 2);
  await mouse.down();
  await mouse.move(x + width / 2 + right, y + height / 2 + down, { steps: 4 });
  await mouse.up();
}

/** The value on an objective's tile. */
export const score = (page: Page, name: string) =>
  page.getByRole('list', { name: 'Objectives' }).getByRole('listitem', { name }).locator('output');

export const choose = (within: Page | Locator, label: string, option: string) =>
  within.getByRole('combobox', { name: label, exact: true }).selectOption(option);

export async function addElement(page: Page, kind: string, name: string) {
  await button(page, `Add ${kind}`).click();
  await enter(page, 'Name of the element', name);
  await expect(button(page, name)).toBeVisible();
}

/** Adds a rule or an objective from its menu, and gives its card. */
export async function addCard(page: Page, menu: 'Add a rule' | 'Add an objective', title: string) {
  await button(page, menu).click();
  await button(page.getByRole('menu'), new RegExp(`^${title}`))
    .first()
    .click();
  return page.getByRole('article', { name: title }).first();
}

/** Types a number into the sentence of a card. */
export async function setInSentence(card: Locator, label: string, text: string) {
  await card.getByRole('button', { name: new RegExp(`^${label}:`) }).click();
  await enter(card.getByRole('dialog'), label, text);
  await card.page().keyboard.press('Escape');
}

export const pickSeries = (page: Page, name: string) =>
  page.getByRole('list', { name: 'Series' }).getByText(name, { exact: true }).click();

export async function startSearch(page: Page, evaluations: number) {
  await goTo(page, 'Trade-offs');
  await enter(page, 'Evaluations', String(evaluations));
  await button(page, 'Start the search').click();
}
