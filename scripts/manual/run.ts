import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isoDate, toDay } from '../../src/core/base/time/dates.ts';
import { PACKAGE_FOLDER } from '../../src/main/locations.ts';
import { listExamples, loadExample } from '../../src/main/store/examples.ts';
import { createFile } from '../../src/main/store/file.ts';
import { hasReferenceData, missingDataLine, referenceFile } from '../../tests/support/reference-data.ts';
import { scratchFolder } from '../main-job.ts';
import { MADE_UP_FILES, PUBLIC_RECORDS } from './files.ts';
import { commandLines, readPage } from './pages.ts';

/** The most that these options are given. */
const CAPS = new Map([
  ['--evaluations', 30],
  ['--seeds', 2],
  ['--years', 20],
  ['--members', 3],
  ['--cpus', 1],
]);
const SMALL_FAN = ['--members 3', '--horizon 5', '--end-value flat'];
/** Added to the commands whose defaults take long, unless the line has that option. */
const BRIEFER = new Map([
  ['value', ['--evaluations 30', '--seeds 1', '--selection-runs 1', '--no-climate', '--no-curve']],
  ['forecast', ['--models ar,tree', '--folds 2', '--days 1']],
  ['generation', ['--models calendar,linear']],
  ['dispatch', SMALL_FAN],
  ['test-bed', SMALL_FAN],
  ['calibrate', ['--evaluations 20']],
  ['verify-ensemble', ['--every 365']],
]);

function shortened(words: readonly string[]): readonly string[] {
  if (words.includes('--latest')) return words;
  const capped = words.map((word, index) => {
    const option = words[index - 1];
    if (words[0] === 'test-bed' && option === '--to') return isoDate(toDay(words[words.indexOf('--from') + 1]) + 5);
    return Number(word) > (CAPS.get(option) ?? Infinity) ? String(CAPS.get(option)) : word;
  });
  const added = (BRIEFER.get(words[0]) ?? []).map((option) => option.split(' '));
  return [...capped, ...added.filter(([flag]) => !words.includes(flag)).flat()];
}

/** Makes the data file or the example that a word names. False for a public record that this computer lacks. */
function provide(word: string, folder: string): boolean {
  const [path, madeUp, record] = [join(folder, word), MADE_UP_FILES.get(word), PUBLIC_RECORDS.get(word)];
  const example = listExamples().find(({ id }) => word === `${id}.headrace`);
  if (existsSync(path)) return true;
  if (madeUp) writeFileSync(path, madeUp());
  else if (example) createFile(path, loadExample(example.id));
  else if (record && hasReferenceData) copyFileSync(referenceFile(record, word), path);
  return !record || hasReferenceData;
}

interface Options {
  /** As written, however long it takes. */
  readonly full?: boolean;
  readonly afterEach?: () => Promise<void>;
}

/** Runs a page's commands in order, in a folder of their own. The first that fails ends the page, and fails the script. */
export async function runPage(page: string, { full, afterEach }: Options): Promise<void> {
  const cwd = scratchFolder();
  const env = { ...process.env, HEADRACE_HOME: join(cwd, 'home') };
  for (const written of commandLines(readPage(page))) {
    const [words, began] = [full ? written : shortened(written), performance.now()];
    const title = `${basename(page)}: headrace ${words.join(' ')}`;
    // The project of `new` is the one thing that must not be there.
    if (!words.slice(words[0] === 'new' ? 2 : 1).every((word) => provide(word, cwd))) {
      console.log(`${title}\n${missingDataLine}`);
      continue;
    }
    const command = [join(PACKAGE_FOLDER, 'bin', 'headrace.js'), ...words];
    const { status, stdout, stderr } = spawnSync(process.execPath, command, {
      cwd,
      env,
      encoding: 'utf8',
      maxBuffer: 1e9,
    });
    const sound = status === 0 && stdout.trim() !== '' && !/\bNaN\b|\[object /.test(stdout);
    console.log(
      `${sound ? 'ok    ' : 'FAILED'} ${((performance.now() - began) / 1000).toFixed(1).padStart(5)} s  ${title}`,
    );
    if (full || !sound) console.log(stdout + stderr);
    if (!sound) return void (process.exitCode = 1);
    await afterEach?.();
  }
}
