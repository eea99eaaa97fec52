import type { TaskContext } from './task.ts';

/** For core code that reports as it goes, with a fraction if it has one, and stops when the report throws. */
export function reporter(context: TaskContext): (fraction?: number) => void {
  return (fraction) => {
    context.stopIfCancelled();
    if (fraction !== undefined) context.progress({ fraction });
  };
}
