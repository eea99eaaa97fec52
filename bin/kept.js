// Fetches a program once, however many processes or computers ask at a time and wherever one of them is killed.
// Each attempt has a folder of its own, which is never moved, and counts only when it holds a file named `ready`.
import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const HEARTBEAT_MILLISECONDS = 2000;
const ABANDONED_MILLISECONDS = 120_000;
const HOST = hostname().replace(/\W/g, '').slice(0, 24);
const ATTEMPT = /^(\w*)-(\d+)-\w{6}$/;

function listAttempts(folder) {
  return fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => ATTEMPT.test(name)) : [];
}

function finishedProgram(attempt) {
  const ready = join(attempt, 'ready');
  const program = fs.existsSync(ready) && join(attempt, fs.readFileSync(ready, 'utf8'));
  return program && fs.existsSync(program) ? program : undefined;
}

export function findKept(folder) {
  return listAttempts(folder)
    .map((name) => finishedProgram(join(folder, name)))
    .find(Boolean);
}

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error.code === 'EPERM';
  }
}

function isUnderWay(folder, name) {
  const [, host, pid] = ATTEMPT.exec(name);
  if (fs.existsSync(join(folder, name, 'ready')) || (host === HOST && !isRunning(Number(pid)))) return false;
  const touched = fs.statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return Date.now() - touched < ABANDONED_MILLISECONDS;
}

/** What cannot be removed now, because a killed start's download still writes to it, does no harm. */
const discard = (attempt) => fs.promises.rm(attempt, { recursive: true, force: true }).catch(() => undefined);

async function complete(attempt, fetch) {
  const touch = () => fs.utimes(attempt, new Date(), new Date(), () => undefined);
  const heartbeat = setInterval(touch, HEARTBEAT_MILLISECONDS);
  try {
    const program = await fetch(attempt);
    fs.writeFileSync(join(attempt, 'ready.part'), relative(attempt, program), { flush: true });
    fs.renameSync(join(attempt, 'ready.part'), join(attempt, 'ready'));
    return program;
  } catch (error) {
    await discard(attempt);
    throw error;
  } finally {
    clearInterval(heartbeat);
  }
}

/** `fetch` fills the folder that it is given, and gives the program's path. */
export async function keepOnce(folder, fetch, onWaiting) {
  fs.mkdirSync(folder, { recursive: true });
  for (let round = 0; ; round++) {
    // Each makes its folder before it looks for the others', so no two can both find themselves alone.
    const attempt = fs.mkdtempSync(join(folder, `${HOST}-${process.pid}-`));
    const others = listAttempts(folder).filter((name) => join(folder, name) !== attempt);
    const isAlone = !others.some((name) => isUnderWay(folder, name));
    const kept = findKept(folder);
    if (isAlone && !kept) {
      await Promise.all(others.map((name) => discard(join(folder, name))));
      // A temporary folder is private, and several users may share this one.
      fs.chmodSync(attempt, fs.statSync(folder).mode);
      return complete(attempt, fetch);
    }
    fs.rmdirSync(attempt);
    if (kept) return kept;
    if (round === 1) onWaiting();
    // Two that met must not meet again.
    await sleep(50 + Math.random() * 200);
  }
}
