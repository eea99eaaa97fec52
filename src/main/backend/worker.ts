import { flushCompileCache } from 'node:module';
import { limitKernelMemories } from '../../core/numerics/kernel.ts';
import { threadBudget } from '../jobs/pool.ts';
import { serveTasks } from '../jobs/serve.ts';
import { tasks } from './tasks.ts';

const { kernelMemories } = threadBudget();
if (kernelMemories) limitKernelMemories(kernelMemories);
serveTasks(tasks);
// A thread that is terminated saves nothing by itself.
setImmediate(flushCompileCache);
