import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import { resolve } from 'node:path';
import { licenceNotices } from './scripts/licences.ts';

const notices = licenceNotices(resolve());

export default defineConfig({
  main: {
    plugins: [notices],
    build: {
      target: 'node24',
      // Every command and every worker loads these, and one file loads faster than their hundreds.
      externalizeDeps: {
        exclude: ['zod', 'chardet', 'commander', 'fflate', 'ml-matrix', 'papaparse', 'saxes', 'temporal-polyfill'],
      },
      rolldownOptions: {
        input: {
          electron: 'src/main/hosts/electron/main.ts',
          cli: 'src/main/hosts/cli/main.ts',
          worker: 'src/main/backend/worker.ts',
        },
      },
    },
  },
  preload: {
    // A sandboxed preload script cannot be a module.
    build: { target: 'node24', rolldownOptions: { output: { format: 'cjs', entryFileNames: '[name].cjs' } } },
  },
  renderer: {
    plugins: [vue(), notices],
    resolve: { alias: [{ find: /^zod$/, replacement: resolve('src/renderer/ui/api/zod.ts') }] },
    // The browser host shows the same files in whatever browser the workstation has.
    build: {
      target: 'chrome120',
      minify: true,
      chunkSizeWarningLimit: 1500,
      // Core's entries reach the solver, which only workers run.
      rolldownOptions: { external: ['highs'] },
    },
  },
});
