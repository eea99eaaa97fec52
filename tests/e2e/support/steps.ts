import type { Locator, Page } from '@playwright/test';

export const button = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole('button', { name, exact: true });

export const goTo = (page: Page, screen: string) => button(page.getByRole('navigation'), screen).click();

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
