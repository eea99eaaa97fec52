// Runs a line of the shell with Headrace's Node first on PATH. Further arguments are added to its end.
import { spawn } from 'node:child_process';
import { delimiter, dirname } from 'node:path';
import { follow } from '../bin/follow.js';
import { chooseNode, fail } from '../bin/node.js';

const quoted = (word) =>
  process.platform === 'win32' ? `"${word.replaceAll('"', '""')}"` : `'${word.replaceAll("'", `'\\''`)}'`;

const [line, ...rest] = process.argv.slice(2);
const node = await chooseNode().catch(fail);
if (node !== process.execPath) process.env.PATH = dirname(node) + delimiter + process.env.PATH;
await follow(spawn([line, ...rest.map(quoted)].join(' '), { shell: true, stdio: 'inherit' }));
