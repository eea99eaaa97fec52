import type { z } from 'zod';
import type { Progress } from '../../core/base/protocol/messages.ts';
import type { Subscribe } from './events.ts';
import type { Handler } from './handler.ts';
import { appHandlers } from './handlers/app.ts';
import { clusterHandlers } from './handlers/cluster.ts';
import { dataHandlers } from './handlers/data.ts';
import { dispatchHandlers } from './handlers/dispatch.ts';
import { forecastHandlers } from './handlers/forecast.ts';
import { historyHandlers } from './handlers/history.ts';
import { projectHandlers } from './handlers/project.ts';
import { runsHandlers } from './handlers/runs.ts';
import { searchHandlers } from './handlers/search.ts';
import { sizingHandlers } from './handlers/sizing.ts';
import { valueHandlers } from './handlers/value.ts';

/** The only way in, for the window and the command line alike. */
export const handlers = {
  ...appHandlers,
  ...projectHandlers,
  ...historyHandlers,
  ...runsHandlers,
  ...searchHandlers,
  ...clusterHandlers,
  ...dataHandlers,
  ...forecastHandlers,
  ...valueHandlers,
  ...sizingHandlers,
  ...dispatchHandlers,
};

type Handlers = typeof handlers;
type CallName = keyof Handlers;
export type Input<Name extends CallName> = z.input<Handlers[Name]['schema']>;
export type Output<Name extends CallName> = Awaited<ReturnType<Handlers[Name]['run']>>;
type PartialOutput<Name extends CallName> =
  Handlers[Name] extends Handler<z.ZodType, unknown, infer Partial> ? Partial : never;

export interface CallOptions<Partial = unknown> {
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
