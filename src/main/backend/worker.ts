import { flushCompileCache } from 'node:module';
import { serveTasks } from '../jobs/serve.ts';
import { tasks } from './tasks.ts';

serveTasks(tasks);
// A thread that is terminated saves nothing by itself.
setImmediate(flushCompileCache);
