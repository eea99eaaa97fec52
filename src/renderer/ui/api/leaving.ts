/** No edit is left behind when the window or the project is closed. */
import { bridge, isSending } from './transport.ts';

export interface Edits {
  isSaving(): boolean;
  saved(): Promise<void>;
}

/** A backend that has stopped answering must not hold the window open for ever. */
const PATIENCE_MILLISECONDS = 10_000;

/** A field takes what was typed when it loses the focus, which a menu or a close button leaves with it. */
export function finishTyping(): void {
  document.querySelector<HTMLElement>('input:focus, textarea:focus')?.blur();
}

/** Holds the page while an edit is on its way. Returns whether it has been let go. */
export function guardLeaving(edits: Edits): () => boolean {
  let [isLeaving, hasWaited] = [false, false];
  async function closeOnceSaved(): Promise<void> {
    await Promise.race([edits.saved(), new Promise((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS))]);
    hasWaited = true;
    window.close();
  }
  addEventListener('beforeunload', (event) => {
    finishTyping();
    isLeaving = hasWaited || !(edits.isSaving() || isSending());
    if (isLeaving) return;
    event.preventDefault();
    // A browser now asks the user. Electron stays open without a word.
    if (bridge) void closeOnceSaved();
  });
  return () => isLeaving;
}
