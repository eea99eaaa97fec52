// Chooses the Node that Headrace runs on. Like all of this folder, it runs on Node 20 and needs no package.
import { homedir, userInfo } from 'node:os';
import { join, resolve } from 'node:path';
import { findKept, keepOnce } from './kept.js';
import { fetchNode, MAJOR, whyUnfit, whyUnusable } from './node-sources.js';

function cacheFolder(home, { LOCALAPPDATA, XDG_CACHE_HOME }) {
  if (process.platform === 'win32') return join(LOCALAPPDATA || join(home, 'AppData', 'Local'), 'Headrace');
  if (process.platform === 'darwin') return join(home, 'Library', 'Caches', 'Headrace');
  return join(XDG_CACHE_HOME || join(home, '.cache'), 'headrace');
}

/** A scheduled job or a script may run with another HOME, and still finds what its user has fetched. */
function accountHome() {
  try {
    return userInfo().homedir;
  } catch {
    return homedir();
  }
}

/** A fetched Node goes into the first. Computers of different kinds may share one home folder. */
function nodeFolders(env) {
  const caches = env.HEADRACE_NODE_FOLDER
    ? [env.HEADRACE_NODE_FOLDER]
    : [cacheFolder(homedir(), env), cacheFolder(accountHome(), {})];
  return caches.map((cache) => resolve(cache, `node-${MAJOR}-${process.platform}-${process.arch}`));
}

/** The path of a Node that is new enough: the one named, the one that runs this, or one that is fetched once. */
export async function chooseNode({ version = process.versions.node, env = process.env, say = console.error } = {}) {
  if (env.HEADRACE_NODE) {
    const named = resolve(env.HEADRACE_NODE);
    const fault = whyUnusable(named);
    if (fault) throw new Error(`HEADRACE_NODE names ${named}, but ${fault}.`);
    return named;
  }
  const unfit = whyUnfit(version);
  if (!unfit) return process.execPath;
  const folders = nodeFolders(env);
  const kept = folders.map(findKept).find(Boolean);
  if (kept) return kept;
  try {
    return await keepOnce(
      folders[0],
      (folder) => {
        say(`This computer's ${unfit}. Headrace fetches its own, once, into ${folders[0]}.`);
        return fetchNode(folder, env, say);
      },
      () => say('Another start of Headrace is fetching Node. Waiting for it…'),
    );
  } catch (error) {
    const remedy = error.syscall
      ? 'Set HEADRACE_NODE_FOLDER to a folder that you can write to'
      : 'Connect to the network and start again';
    throw new Error(
      `This computer's ${unfit}, and no newer one could be fetched: ${error.message}.\n` +
        `${remedy}. Or install the latest Node ${MAJOR}, and put it on PATH or name its program in HEADRACE_NODE.`,
      { cause: error },
    );
  }
}

export function fail({ message }) {
  console.error(message);
  process.exit(1);
}
