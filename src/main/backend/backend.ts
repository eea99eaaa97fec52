import { EventEmitter } from 'node:events';
import { InputError } from '../../core/base/errors.ts';
import { CancelledError, keyInWords, parseOrRefuse, toFailure } from '../../core/base/protocol.ts';
import type { Backend, Call, UncheckedCall } from '../api/api.ts';
import { trackCalls } from '../api/calls.ts';
import type { Emit } from '../api/events.ts';
import type { Context, Handler } from '../api/handler.ts';
import { log } from '../api/log.ts';
import { projectInUnits } from '../api/project-in-units.ts';
import { createWorkspace, type WorkspaceOptions } from '../api/workspace.ts';
import { createPool, defaultWorkerCount, threadBudget } from '../jobs/pool.ts';
import { thinned } from '../jobs/thin.ts';
import { homeFolder, projectsFolder, WORKER_SCRIPT } from '../locations.ts';
import { stampFormat1Results } from './format-1-results.ts';
import { handlers } from './handlers.ts';

export interface BackendOptions extends Partial<WorkspaceOptions> {
  readonly handlers?: Record<string, Handler>;
  readonly workerScript?: string;
}

export function createBackend(options: BackendOptions = {}): Backend {
  const { home = homeFolder(), projects = projectsFolder(), workerScript = WORKER_SCRIPT } = options;
  const known = new Map<string, Handler>(Object.entries({ ...handlers, ...options.handlers }));
  const emitter = new EventEmitter().setMaxListeners(0);
  const emit: Emit = (name, payload) => void emitter.emit(name, payload);
  const calls = trackCalls(emit);
  const workspace = createWorkspace({ ...options, home, projects }, emit, stampFormat1Results);
  const pool = createPool(workerScript, threadBudget().threads);
  const interactivePool = createPool(workerScript, 1, true);

  const callUnchecked: UncheckedCall = async (name, input, { signal, onProgress, units } = {}) => {
    const handler = known.get(name);
    if (!handler) throw new InputError(`There is no request named "${name}".`);
    const checked = parseOrRefuse(handler.schema, input, '', keyInWords);
    if (signal?.aborted) throw new CancelledError();
    const project = workspace.project && projectInUnits(workspace.project, units);
    const call = calls.begin(name, handler.title);
    signal?.addEventListener('abort', call.cancel);
    const context: Context<unknown> = {
      get project() {
        if (!project) throw new InputError('No project is open.');
        return project;
      },
      signal: call.signal,
      progress: thinned((progress) => {
        call.report(progress);
        onProgress?.(progress);
      }),
      workers: (count = defaultWorkerCount()) => pool.lend(count, call.signal),
      interactive: interactivePool.lend(1, call.signal),
      workspace,
      calls,
    };
    try {
      return await handler.run(checked, context);
    } catch (error) {
      if (call.signal.aborted && error === call.signal.reason) throw new CancelledError();
      const { kind, message, stack = message } = toFailure(error);
      if (kind === 'defect' || kind === 'damaged') log(home, `${name}: ${stack}`);
      throw error;
    } finally {
      signal?.removeEventListener('abort', call.cancel);
      call.end();
    }
  };

  return {
    call: callUnchecked as Call,
    callUnchecked,
    isJob: (name) => known.get(name)?.title !== undefined,
    warmUp: interactivePool.warmUp,
    on(name, listener) {
      emitter.on(name, listener);
      return () => void emitter.off(name, listener);
    },
    async close() {
      await calls.stopAll();
      await workspace.close();
      await Promise.all([pool.close(), interactivePool.close()]);
    },
  };
}
