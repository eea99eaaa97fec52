import { threadId } from 'node:worker_threads';
import { InputError } from '../../../src/core/base/errors.ts';
import { serveTasks } from '../../../src/main/jobs/serve.ts';

const seen = new WeakSet();

serveTasks({
  echo: (input) => ({ input, threadId }),
  refuse() {
    throw new InputError('The flow is negative.');
  },
  die: () => process.exit(3),
  spin(_, context) {
    context.progress({ fraction: 0.5, partial: Float64Array.of(NaN) });
    while (!context.cancelled());
    return 'what was found';
  },
  read(shared, context) {
    const value = context.use<object>(shared);
    const first = !seen.has(value);
    seen.add(value);
    return { first, value };
  },
});
