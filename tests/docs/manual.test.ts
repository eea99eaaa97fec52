import type { Command } from 'commander';
import { existsSync, globSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import metadata from '../../package.json' with { type: 'json' };
import { commandLines, PAGES, readPage } from '../../scripts/manual/pages.ts';
import { OFFERED } from '../../src/core/exchange/formats/registry.ts';
import { program } from '../../src/main/hosts/cli/program.ts';
import { PACKAGE_FOLDER } from '../../src/main/locations.ts';
import { anchorFor, readContents } from '../../src/renderer/shell/manual/markdown.ts';

const leaves = (command: Command): Command[] =>
  command.commands.length > 0 ? command.commands.flatMap(leaves) : [command];
const flagsOf = (command: Command) => ['--help', ...command.options.map(({ long }) => long)];
const flagsIn = (text: string) => text.match(/(?<![\w=-])--[a-z][a-z-]*/g) ?? [];
const prose = (text: string) => text.replace(/^ *```.*?^ *```/gms, '');
const spans = (text: string) => [...prose(text).matchAll(/`([^`]+)`/g)].map(([, span]) => span.replace(/\s+/g, ' '));

/** The command that words begin with. `versions save|restore` stands for its first. */
function commandOf([first = '', ...rest]: string[], parent = program): Command {
  const child = parent.commands.find((each) => each.name() === first.split('\\|')[0]);
  return child ? commandOf(rest, child) : parent;
}

function unknownCommands(text: string) {
  // A line about a script names that script's flags.
  const ofCommands = text.replace(/.*`scripts\/.*/g, '');
  const lines = [...commandLines(text).map((words) => ['headrace', ...words].join(' ')), ...spans(ofCommands)];
  return lines.flatMap((line) => {
    if (/^(npm|npx|node|git|sbatch|scripts\/)/.test(line)) return [];
    const words = line.replace(/^headrace( |$)/, '').split(' ');
    const command = commandOf(words);
    if (
      line.startsWith('headrace ') &&
      command.commands.length > 0 &&
      /^[a-z]+(-[a-z]+)?$/.test(words[command === program ? 0 : 1] ?? '')
    )
      return `No such command: ${line}`;
    // A flag by itself may belong to any command.
    const known = [command, ...leaves(command)].flatMap(flagsOf);
    return flagsIn(line).flatMap((flag) => (known.includes(flag) ? [] : `No ${flag}: ${line}`));
  });
}

function brokenLinks(page: string, text: string) {
  const anchorsOf = (markdown: string) =>
    [...prose(markdown).matchAll(/^#+ (.*)/gm)].map(([, title]) => anchorFor(title));
  const links = [...prose(text).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => link);
  return links.filter((link) => {
    const [file, anchor] = link.split('#');
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(join(PACKAGE_FOLDER, target)) || (anchor && !anchorsOf(readPage(target)).includes(anchor));
  });
}

test.each(PAGES)('the commands, flags, scripts, files and links that %s names exist', (page) => {
  const text = readPage(page);
  const scripts = [...text.matchAll(/npm run ([\w:]+)/g)].map(([, name]) => name);
  const files = spans(text).flatMap(
    (span) => span.match(/(?<![\w/.])(src|tests|scripts|bench)\/[a-z\d./-]+\.[a-z]+\b/g) ?? [],
  );
  expect([
    ...unknownCommands(text),
    ...brokenLinks(page, text),
    ...scripts.filter((name) => !(name in metadata.scripts)),
    ...files.filter((file) => !existsSync(join(PACKAGE_FOLDER, file))),
  ]).toEqual([]);
});

test('those checks notice what is wrong', () => {
  const block = '```sh\nheadrace check "a b" \\\n  --period x # --note\nheadrace chek a\n```';
  expect(commandLines(block)[0]).toEqual(['check', 'a b', '--period', 'x']);
  expect(
    unknownCommands(`${block}\n\`--nothing\`, \`headrace versions drop\`, \`copy --json\` and \`--seed\``),
  ).toEqual([
    'No --period: headrace check a b --period x',
    'No such command: headrace chek a',
    'No --nothing: --nothing',
    'No such command: headrace versions drop',
  ]);
  const links = '[a](data.md#units) [b](data.md#unit) [c](date.md) [d](#importing)';
  expect(brokenLinks('docs/data.md', links)).toEqual(['data.md#unit', 'date.md']);
});

test('the page of commands has every one, the README and the contents every page, and the page of data every format', () => {
  const named = spans(readPage('docs/command-line.md')).flatMap((span) => {
    const [first, second = ''] = span.split(' ');
    return second.split('\\|').map((each) => commandOf([first, each]));
  });
  expect(leaves(program).flatMap((command) => (named.includes(command) ? [] : command.name()))).toEqual([]);
  const pages = PAGES.filter((page) => !page.endsWith('README.md'));
  expect(pages.filter((page) => !readPage('README.md').includes(`](${page})`))).toEqual([]);
  const listed = readContents(readPage('docs/README.md')).flatMap((chapter) => chapter.pages);
  expect(listed.map(({ page }) => `docs/${page}`).sort()).toEqual(pages.sort());
  expect(OFFERED.read.filter((name) => !readPage('docs/file-formats.md').includes(name))).toEqual([]);
});

test('every page that a screen or a tab names for its help exists', () => {
  const named = globSync('src/renderer/**/*.{ts,vue}').flatMap((path) =>
    [...readPage(path).matchAll(/page: '([\w-]+\.md)'/g)].map(([, page]) => `docs/${page}`),
  );
  expect(named.length).toBeGreaterThan(15);
  expect(named.filter((page) => !PAGES.includes(page))).toEqual([]);
});
