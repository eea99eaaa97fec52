/** Reading a value once, which is only safe while no result is being replaced. */
import { expect, type Locator, type Page } from '@playwright/test';

export const upToDate = (page: Page) => expect(page.locator('[aria-busy=true]')).toHaveCount(0);

/** The status bar goes on showing its last verdict until a pause in the editing. */
export const expectNoProblems = (page: Page) =>
  expect(page.getByText('No problems')).toHaveAttribute('data-current', 'true');

/** The text of each match, of which there is at least one. */
export async function textsOf(locator: Locator) {
  const read = (matches: HTMLElement[]) =>
    document.querySelector('[aria-busy=true]') ? [] : matches.map((match) => match.innerText);
  let texts: string[] = [];
  const count = async () => (texts = await locator.evaluateAll(read)).length;
  await expect.poll(count, { message: `${locator} is missing or busy`, intervals: [50] }).toBeGreaterThan(0);
  return texts;
}

export async function textOf(locator: Locator) {
  const texts = await textsOf(locator);
  expect(texts).toHaveLength(1);
  return texts[0];
}

/** The number at the start of a text, whatever sets its thousands apart. */
export const numberIn = (text: string) => Number.parseFloat(text.replace(/\u202f/g, '').replace('−', '-'));
