/** A button that ends a sentence's line is an offer, such as "Decide again", and no part of the warning. */
function wording(line: Element): string {
  const copy = line.cloneNode(true) as Element;
  const offer = [...copy.querySelectorAll('button')].at(-1);
  const text = copy.textContent.trim();
  if (offer && text.endsWith(offer.textContent.trim())) offer.remove();
  return copy.textContent;
}

/**
 * The warnings in the same pane of the screen as `element`. They are read from the page, so that no screen can show
 * one and leave it out of its exports.
 */
export function warningsBeside(element: Element | null): string[] {
  const notices = element?.closest('.pane')?.querySelectorAll('.notice.warning, .notice.bad') ?? [];
  return [...notices].flatMap((notice) => {
    const lines = [...notice.querySelectorAll(':scope > strong:has(~ p), p, li')];
    return (lines.length > 0 ? lines : [notice])
      .flatMap((line) => wording(line).split('\n'))
      .flatMap((text) => text.replace(/ +/g, ' ').trim() || []);
  });
}

/** What made the result that `element` belongs to: the nearest such line in the same pane. */
export function madeFromBeside(element: Element | null): string | undefined {
  for (let box = element; box?.closest('.pane'); box = box.parentElement) {
    const lines = box.querySelectorAll('.made-from');
    if (lines.length > 0) return lines.length === 1 ? lines[0].textContent : undefined;
  }
  return undefined;
}
