import { type UnitSystem } from '../../core/base/units.ts';
import type { z } from 'zod';
import type { Progress } from '../../core/base/protocol.ts';
import type { Subscribe } from './events.ts';
import type { Handler } from './handler.ts';

/**
 * Every request, by name. `backend/handlers.ts` fills it in, so that this layer imports none of those above it.
 * @public
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Handlers {}

type CallName = keyof Handlers;
export type Input<Name extends CallName> = z.input<Handlers[Name]['schema']>;
export type Output<Name extends CallName> = Awaited<ReturnType<Handlers[Name]['run']>>;
type PartialOutput<Name extends CallName> =
  Handlers[Name] extends Handler<z.ZodType, unknown, infer Partial> ? Partial : never;

export interface CallOptions<Partial = unknown> {
  /** For the sentences of the result, in place of the project's. */
  readonly units?: UnitSystem;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress<Partial>) => void;
}

export type Call = <Name extends CallName>(
  name: Name,
  ...rest: undefined extends Input<Name>
    ? [input?: Input<Name>, options?: CallOptions<PartialOutput<Name>>]
    : [input: Input<Name>, options?: CallOptions<PartialOutput<Name>>]
) => Promise<Output<Name>>;

/** A call as it arrives from outside, before it has been checked. */
export type UncheckedCall = (name: string, input?: unknown, options?: CallOptions) => Promise<unknown>;

export interface Api {
  readonly call: Call;
  /** Returns the way to stop listening. */
  readonly on: Subscribe;
}

export interface Backend extends Api {
  readonly callUnchecked: UncheckedCall;
  isJob(name: string): boolean;
  /** For a host whose window is loading: the worker of the first plots can load beside it. */
  warmUp(): void;
  /** Cancels what is running, lets it save, closes the project and ends the workers. */
  close(): Promise<void>;
}
