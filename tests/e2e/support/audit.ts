import { AxeBuilder } from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';
import { upToDate } from './reading.ts';

/** Runs in the page. Text drawn on a canvas is out of its reach. */
function findBlemishes() {
  const found = new Set<string>();
  const RAW = /\b(NaN|undefined|null|Infinity)\b|\[object |\b[a-z]{2,}[A-Z][a-z]+|\b[a-z]+_[a-z_]+\b|\de[+-]\d/;
  const ruler = document.createElement('canvas').getContext('2d')!;
  const isShown = (element: Element) =>
    element.checkVisibility({ visibilityProperty: true }) && !element.closest('.visually-hidden, option');

  function checkText(element: Element, text: string) {
    const isUsersOwn = element.closest('code, pre, [translate=no]');
    if (!isUsersOwn && RAW.test(text)) found.add(`Raw identifier: ${text}`);
  }

  function checkFit(element: Element, text: string, box: DOMRect) {
    for (let holder: Element | null = element; holder; holder = holder.parentElement) {
      const { overflowX, textOverflow } = getComputedStyle(holder);
      if (overflowX === 'visible' && holder !== document.body) continue;
      // Text may run on where it can be scrolled to, or read in a tooltip.
      if (overflowX === 'auto' || holder.matches('.vue-flow, .vue-flow *')) return;
      if (textOverflow === 'ellipsis' && holder.closest('[title]')) return;
      const { left, right } = holder.getBoundingClientRect();
      if (box.left < left - 1 || box.right > right + 1) found.add(`Clipped: ${text}`);
      return;
    }
  }

  function checkWords(node: Node) {
    const element = node.parentElement!;
    if (getComputedStyle(element).overflowWrap === 'normal' || element.closest('[translate=no]')) return;
    for (const { 0: word, index } of node.textContent!.matchAll(/\p{L}{2,20}/gu)) {
      range.setStart(node, index);
      range.setEnd(node, index + word.length);
      if (new Set([...range.getClientRects()].map(({ top }) => top)).size > 1) found.add(`Broken word: ${word}`);
    }
  }

  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  for (let node; (node = walker.nextNode());) {
    const text = node.textContent!.trim();
    if (!text || !isShown(node.parentElement!)) continue;
    range.selectNodeContents(node);
    checkText(node.parentElement!, text);
    checkFit(node.parentElement!, text, range.getBoundingClientRect());
    checkWords(node);
  }
  for (const box of document.querySelectorAll<HTMLInputElement | HTMLSelectElement>('input:not([type]), select')) {
    if (!isShown(box) || box.title) continue;
    const isList = box instanceof HTMLSelectElement;
    const text = isList ? (box.selectedOptions[0]?.text ?? '') : box.value || box.placeholder;
    const { fontWeight, fontSize, fontFamily, paddingLeft, paddingRight, appearance } = getComputedStyle(box);
    ruler.font = `${fontWeight} ${fontSize} ${fontFamily}`;
    const room =
      box.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight) - (isList && appearance !== 'none' ? 14 : 0);
    if (ruler.measureText(text).width > room + 2) found.add(`Clipped: ${text}`);
    if (isList && !text) found.add(`Blank choice: ${box.ariaLabel ?? box.labels?.[0]?.innerText}`);
    if (isList) checkText(box, text);
  }
  return [...found];
}

export async function blemishesOn(page: Page, { axe = true } = {}) {
  // Results that are being replaced are faded, and would fail for contrast.
  await upToDate(page);
  const blemishes = await page.evaluate(findBlemishes);
  if (!axe) return blemishes;
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  return [...blemishes, ...serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 160)}`))];
}

/** No clipped text, broken word, raw identifier or serious fault of accessibility. `translate="no"` marks the user's own text. */
export async function expectTidy(page: Page, options?: { axe?: boolean }) {
  expect.soft(await blemishesOn(page, options)).toEqual([]);
}
