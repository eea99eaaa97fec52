import { defineStore } from 'pinia';
import { ref } from 'vue';
import { InputError, messageOf } from '../../../core/base/errors.ts';
import { CancelledError } from '../../../core/base/protocol.ts';

export interface Message {
  readonly id: number;
  readonly text: string;
  readonly isError: boolean;
}

const SHOWN_FOR = 5000;
const MOST_SHOWN = 3;

export const useMessages = defineStore('messages', () => {
  const messages = ref<Message[]>([]);
  let lastId = 0;

  function dismiss(id: number): void {
    messages.value = messages.value.filter((message) => message.id !== id);
  }

  /** For when what they speak of may be gone: another project, or an undo. */
  function clear(): void {
    messages.value = [];
  }

  function add(text: string, isError: boolean): number {
    const others = messages.value.filter((message) => message.text !== text);
    messages.value = [...others, { id: ++lastId, text, isError }].slice(-MOST_SHOWN);
    return lastId;
  }

  /** News of something done. It goes away by itself. */
  function tell(text: string): void {
    setTimeout(dismiss, SHOWN_FOR, add(text, false));
  }

  /** Of something that was done, but not as asked. It stays until it is dismissed. */
  function warn(text: string): void {
    add(text, false);
  }

  /** Stays until it is dismissed. */
  function showError(error: unknown): void {
    if (error instanceof CancelledError) return;
    if (!(error instanceof InputError)) console.error(error);
    add(error instanceof InputError ? error.message : `Something went wrong in Headrace: ${messageOf(error)}`, true);
  }

  return { messages, dismiss, clear, tell, warn, showError };
});
