import { join } from 'node:path';
import { COMMAND_SCRIPT, PACKAGE_FOLDER, WORKER_SCRIPT } from '../../src/main/locations.ts';

/** `npm test` has just built, and the build starts much faster. Vitest on its own tests the sources. */
const isBuilt = process.env.npm_lifecycle_event === 'test';

export const commandScript = isBuilt ? join(PACKAGE_FOLDER, 'bin', 'headrace.js') : COMMAND_SCRIPT;
export const workerScript = isBuilt ? join(PACKAGE_FOLDER, 'out', 'main', 'worker.js') : WORKER_SCRIPT;
