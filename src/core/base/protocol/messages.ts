import { z } from 'zod';
import type { Failure } from './failure.ts';

export interface Progress<Partial = unknown> {
  /** 0 to 1, or absent while it is not known. */
  readonly fraction?: number;
  readonly message?: string;
  /** What has been found so far. */
  readonly partial?: Partial;
}

/** Files enter and leave handlers as bytes, so a handler can touch no path that the user did not choose. */
export const fileSchema = z.object({
  name: z.string().max(1000),
  bytes: z.custom<Uint8Array>((value) => value instanceof Uint8Array, 'Expected the bytes of a file'),
});
export type FileContent = z.infer<typeof fileSchema>;

/** The most that a host passes to a handler. Each format may have a lower limit of its own. */
export const LARGEST_FILE_BYTES = 1_000_000_000;

/** Users' text as the name of a file, on any system. */
export function safeFileName(text: string): string {
  return (
    text
      .replace(/[\p{Cc}<>:"/\\|?*]/gu, ' ')
      .replace(/^[ .]+/, '')
      .trim() || 'Untitled'
  );
}

/** From the window to the backend. */
export const requestSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('call'), id: z.int(), name: z.string(), input: z.unknown().optional() }),
  z.object({ type: z.literal('cancel'), id: z.int() }),
]);
export type Request = z.infer<typeof requestSchema>;

/** From the backend to the window. */
export type Reply =
  | { readonly type: 'result'; readonly id: number; readonly result: unknown }
  | { readonly type: 'failure'; readonly id: number; readonly failure: Failure }
  | { readonly type: 'progress'; readonly id: number; readonly progress: Progress }
  | { readonly type: 'event'; readonly name: string; readonly payload: unknown };
