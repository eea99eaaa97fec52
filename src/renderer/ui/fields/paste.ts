import { ref, type Ref } from 'vue';
import { readPasted, splitCells, type PastedColumn } from '../../../core/exchange/formats.ts';
import { useMessages } from '../stores/messages.ts';
import { useProject } from '../stores/project.ts';

export type Cell = number | string;

export interface Paste {
  readonly error: Ref<string | undefined>;
  /** The rows of a paste of several cells. A single cell is left to its own input. */
  take(
    event: ClipboardEvent,
    columns: readonly PastedColumn[],
    arrange?: (cells: string[][]) => string[][],
  ): Cell[][] | undefined;
}

export function usePaste(): Paste {
  const error = ref<string>();
  return {
    error,
    take(event, columns, arrange = (cells) => cells) {
      const text = event.clipboardData?.getData('text/plain') ?? '';
      if (!/[\t\n\r]/.test(text.trim())) return undefined;
      event.preventDefault();
      const pasted = readPasted(arrange(splitCells(text)), columns, useProject().units);
      error.value = 'error' in pasted ? `Nothing was pasted. ${pasted.error}` : undefined;
      if ('error' in pasted) return undefined;
      if (pasted.value.notes.length > 0) useMessages().tell(pasted.value.notes.join(' '));
      return pasted.value.rows;
    },
  };
}
