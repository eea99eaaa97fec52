import type { Change, ProjectSummary } from '../store/project.ts';

export interface RunningJob {
  readonly id: number;
  /** The handler: "search.run". */
  readonly name: string;
  readonly title: string;
  /** Milliseconds since 1970. */
  readonly started: number;
  readonly fraction?: number;
  readonly message?: string;
  readonly cancelling: boolean;
}

interface Events {
  /** A project was opened, edited or closed. `model` and `series` say which to fetch again. */
  'project.changed': Change & { readonly project?: ProjectSummary };
  'results.changed': { readonly kind: string; readonly key: string };
  'log.changed': { readonly id: number };
  'jobs.changed': readonly RunningJob[];
}

export type EventName = keyof Events;
export type Emit = <Name extends EventName>(name: Name, payload: Events[Name]) => void;
export type Subscribe = <Name extends EventName>(name: Name, listener: (payload: Events[Name]) => void) => () => void;

export const EVENT_NAMES: readonly EventName[] = ['project.changed', 'results.changed', 'log.changed', 'jobs.changed'];
