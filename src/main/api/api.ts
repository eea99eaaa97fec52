import type { z } from 'zod';
import type { Progress } from '../../core/base/protocol/messages.ts';
import type { Subscribe } from './events.ts';
import type { Handler } from './handler.ts';
import { appHandlers } from '../workbench/project/app-handlers.ts';
import { clusterHandlers } from '../studies/trade-offs/cluster/handlers.ts';
import { dataHandlers } from '../workbench/data/handlers.ts';
import { dispatchHandlers } from '../studies/operation/handlers.ts';
import { forecastHandlers } from '../studies/forecasts/handlers.ts';
import { historyHandlers } from '../workbench/project/history-handlers.ts';
import { projectHandlers } from '../workbench/project/handlers.ts';
import { runsHandlers } from '../workbench/runs/handlers.ts';
import { searchHandlers } from '../studies/trade-offs/handlers.ts';
import { sizingHandlers } from '../studies/sizing/handlers.ts';
import { valueHandlers } from '../studies/forecast-value/handlers.ts';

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
