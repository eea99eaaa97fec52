import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createBackend } from '../../src/main/backend/backend.ts';
import { createFile } from '../../src/main/store/file.ts';
import { realNechi } from '../../tests/support/nechi.ts';

type Backend = ReturnType<typeof createBackend>;

/** The Nechí example on the real record, in a project that is removed afterwards. */
export async function withNechiFile(work: (path: string, home: string) => Promise<void> | void) {
  const home = mkdtempSync(join(tmpdir(), 'headrace-bench-'));
  try {
    const path = join(home, 'Nechi.headrace');
    createFile(path, realNechi());
    await work(path, home);
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}

export function withNechi(work: (backend: Backend) => Promise<void>) {
  return withNechiFile(async (path, home) => {
    const backend = createBackend({ home, projects: home });
    try {
      await backend.call('project.open', { path });
      await work(backend);
    } finally {
      await backend.close();
    }
  });
}
