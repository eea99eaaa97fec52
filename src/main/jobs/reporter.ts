import type { OnProgress } from '../../core/base/protocol.ts';
import type { TaskContext } from './task.ts';

/** For core code that reports a fraction as it goes, and stops when the report throws. */
export function reporter(context: TaskContext): OnProgress {
  return (fraction) => {
    context.stopIfCancelled();
    context.progress({ fraction });
  };
}
