/**
 * Undo inside a text field. The browser's own would show the old text of a field whose new value is already in the
 * project, and reaches into other fields, so each field's typing is remembered here until it is handed over.
 */
type TextField = HTMLInputElement | HTMLTextAreaElement;

const TEXT_FIELDS = 'textarea, input:not([type=range], [type=checkbox], [type=radio], [readonly])';

export interface TypingHistory {
  /** False if the field has nothing of its own to take back, which leaves it to the project. */
  undo(): boolean;
  redo(): boolean;
}

/** `projectState` gives things that stay the same for as long as the project does. */
export function rememberTyping(projectState: () => readonly unknown[]): TypingHistory {
  let field: TextField | undefined;
  /** Texts before and after the one that shows. */
  let [past, future]: string[][] = [[], []];
  let coming: { before: string; isLetter: boolean } | undefined;
  let isInWord = false;
  let stateWhenTyped: readonly unknown[] = [];
  /** The text before the last Enter. It serves a field of a form, whose value is no part of the project. */
  let beforeEnter: { text: string; state: readonly unknown[] } | undefined;

  function forget(): void {
    [past, future, isInWord, beforeEnter] = [[], [], false, undefined];
  }

  function show(text: string): void {
    if (!field) return;
    field.value = text;
    field.dispatchEvent(new Event('input', { bubbles: true }));
    isInWord = false;
  }

  function travel(from: string[], to: string[]): boolean {
    const text = from.pop();
    if (!field || text === undefined) return false;
    to.push(field.value);
    show(text);
    return true;
  }

  function undoEnter(): boolean {
    const before = beforeEnter;
    forget();
    const hasChangedProject = projectState().some((part, index) => part !== before?.state[index]);
    if (!before || hasChangedProject) return false;
    show(before.text);
    field?.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter' }));
    return true;
  }

  addEventListener('beforeinput', (event) => {
    const { target, inputType, data } = event;
    if (!(target instanceof Element) || !target.matches(TEXT_FIELDS) || target.closest('dialog:modal')) return;
    // From the browser's own menu.
    if (inputType.startsWith('history')) {
      event.preventDefault();
      return void (inputType === 'historyUndo' ? travel(past, future) : travel(future, past));
    }
    if (target !== field) forget();
    field = target as TextField;
    coming = { before: field.value, isLetter: inputType === 'insertText' && data !== ' ' };
  });
  // Not all that is announced comes: Enter announces a line break that a field of one line never takes.
  addEventListener('input', ({ target, isTrusted }) => {
    if (target !== field || !isTrusted || !coming) return;
    if (!isInWord || !coming.isLetter) past.push(coming.before);
    [future, isInWord, stateWhenTyped] = [[], coming.isLetter, projectState()];
  });
  addEventListener('keydown', ({ key, target, defaultPrevented }) => {
    // In a box of several lines, Enter hands the text over only where the box says so.
    const isHandedOver = key === 'Enter' && (target instanceof HTMLInputElement || defaultPrevented);
    if (target !== field || !isHandedOver || past.length === 0) return;
    const [first] = past;
    forget();
    beforeEnter = { text: first, state: stateWhenTyped };
  });
  addEventListener('focusout', forget);
  // A table that is pasted goes straight to the project.
  addEventListener('paste', ({ defaultPrevented }) => defaultPrevented && forget());

  // A field that is removed loses the focus without an event.
  const hasFocus = (): boolean => field === document.activeElement;
  return {
    undo: () => hasFocus() && (travel(past, future) || undoEnter()),
    redo: () => hasFocus() && (travel(future, past) || past.length > 0),
  };
}
