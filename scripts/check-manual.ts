// npm run test:manual [-- [--full] PAGE…]. Runs the `headrace` lines of the manual's `sh` blocks, with long work cut
// short. With --full they run as written, and their output is shown.
import { parseArgs } from 'node:util';
import { PAGES } from './manual/pages.ts';
import { runPage } from './manual/run.ts';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { full: { type: 'boolean' } } });
// That page submits jobs, so `npm run test:slurm` runs it, on a Slurm of its own.
const pages = (positionals.length > 0 ? positionals : PAGES).filter((page) => page !== 'docs/clusters.md');
for (const page of pages) await runPage(page, values);
