import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { emptyModel } from '../../src/core/engine/model/model.ts';
import type { Contents } from '../../src/core/engine/model/contents.ts';
import { createBackend, type BackendOptions } from '../../src/main/backend/backend.ts';
import { createFile } from '../../src/main/store/file.ts';
import { workerScript } from './built.ts';

/** Removed when the test ends. */
export function temporaryFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'headrace-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A backend with no project open, closed when the test ends. */
export function testBackend(options: BackendOptions = {}) {
  const home = temporaryFolder();
  const backend = createBackend({ home, projects: join(home, 'projects'), workerScript, ...options });
  onTestFinished(() => backend.close());
  return backend;
}

/** A project file that nothing has open. */
export function projectFile({ model, series = [] }: Pick<Contents, 'model'> & Partial<Contents>) {
  const path = join(temporaryFolder(), 'Test.headrace');
  createFile(path, { model, series });
  return path;
}

/** A backend with a project open: an empty one, an example, or the given model and series. */
export async function testProject(start: { example?: string } & Partial<Contents> = {}, options?: BackendOptions) {
  const { example, series, model = series && emptyModel('Test') } = start;
  const path = model ? projectFile({ model, series }) : join(temporaryFolder(), 'Test.headrace');
  const backend = testBackend(options);
  await (model ? backend.call('project.open', { path }) : backend.call('project.create', { path, example }));
  return { ...backend, path };
}
