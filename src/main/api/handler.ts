import { z } from 'zod';
import type { Progress } from '../../core/base/protocol.ts';
import { MOST_WORKERS, type Workers } from '../jobs/pool.ts';
import type { Project } from '../store/project.ts';
import type { Calls } from './calls.ts';
import type { Workspace } from './workspace.ts';

export interface Context<Partial = never> {
  /** The project that was open when the call began. Reading this refuses the call if there was none. */
  readonly project: Project;
  /** On cancelling, return what has been found so far, or let the workers' `CancelledError` pass. */
  readonly signal: AbortSignal;
  readonly progress: (progress: Progress<Partial>) => void;
  /** Workers for long work: by default, as many as suit this computer. */
  readonly workers: (count?: number) => Workers;
  /** One warm worker that long work never occupies, for what must follow the pointer. */
  readonly interactive: Workers;
  readonly workspace: Workspace;
  readonly calls: Calls;
}

export interface Handler<Schema extends z.ZodType = z.ZodType, Result = unknown, Partial = unknown> {
  readonly schema: Schema;
  /** A handler with a title is a job. */
  readonly title?: string;
  run(input: z.output<Schema>, context: Context<Partial>): Result | Promise<Result>;
}

export function handler<Schema extends z.ZodType, Result, Partial = never>(
  schema: Schema,
  run: (input: z.output<Schema>, context: Context<Partial>) => Result | Promise<Result>,
): Handler<Schema, Result, Partial> {
  return { schema, run };
}

/** A handler that may take long. It shows in the status bar and on the taskbar, and quitting asks first. */
export function job<Schema extends z.ZodType, Result, Partial = never>(
  title: string,
  schema: Schema,
  run: (input: z.output<Schema>, context: Context<Partial>) => Result | Promise<Result>,
): Handler<Schema, Result, Partial> {
  return { title, schema, run };
}

export { MOST_WORKERS };
export const noInput = z.undefined();
export const workerCountSchema = z.int().min(1).max(MOST_WORKERS).optional();
