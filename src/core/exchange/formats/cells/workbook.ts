// Read here, not by a library, because the meaning of a cell depends on its format (0.68 shown as 68 %), and
// because the limits must hold before memory is taken.
import { sum } from '../../../base/arrays.ts';
import { InputError } from '../../../base/errors.ts';
import type { OnProgress } from '../../../base/protocol.ts';
import { quote, type Warn } from '../hints.ts';
import { enforceLimit } from '../limits.ts';
import { attribute, walkXml } from '../walk-xml.ts';
import { fillMergedCells, type Merge } from './merged.ts';
import { classifyNumberFormat, numberCell, type NumberFormat } from './number-format.ts';
import type { Cell, Sheet } from './sheet.ts';
import { unpack } from './unpack.ts';

interface Workbook {
  readonly strings: readonly string[];
  readonly formats: readonly NumberFormat[];
  readonly from1904: boolean;
  readonly warn: Warn;
  cells: number;
}

function readFormats(xml: string): NumberFormat[] {
  const codes = new Map<number, string | undefined>();
  const formats: NumberFormat[] = [];
  let section = '';
  walkXml(xml, {
    open(name, { numFmtId = '0', formatCode }) {
      if (['numFmts', 'cellXfs', 'cellStyleXfs', 'dxfs'].includes(name)) section = name;
      if (name === 'numFmt' && section === 'numFmts') codes.set(Number(numFmtId), formatCode);
      if (name === 'xf' && section === 'cellXfs')
        formats.push(classifyNumberFormat(Number(numFmtId), codes.get(Number(numFmtId))));
    },
  });
  return formats;
}

function unescape(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

function readStrings(xml: string): string[] {
  const strings: string[] = [];
  let [current, phonetic] = ['', false];
  walkXml(xml, {
    open: (name) => (phonetic ||= name === 'rPh'),
    close(name, text) {
      if (name === 't' && !phonetic) current += text;
      if (name !== 'si') return;
      strings.push(unescape(current));
      [current, phonetic] = ['', false];
    },
  });
  return strings;
}

function parseColumnLetters(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = 26 * column + (reference.charCodeAt(at) & 31);
  return Math.max(column - 1, 0);
}

function parseMerge(reference: string): Merge[] {
  const [, first, top, last, bottom] = /^([A-Z]{1,3})([1-9]\d*):([A-Z]{1,3})([1-9]\d*)$/.exec(reference) ?? [];
  if (first === undefined) return [];
  return [
    {
      top: Number(top) - 1,
      bottom: Number(bottom) - 1,
      left: parseColumnLetters(first),
      right: parseColumnLetters(last),
    },
  ];
}

function readSheet(name: string, xml: string, workbook: Workbook, onProgress: OnProgress): Sheet {
  const rows: Cell[][] = [];
  const percentColumns = new Set<number>();
  const merges: Merge[] = [];
  let [row, column, type, content, hasFormula, uncalculated] = [-1, -1, 'n', '', false, 0];
  let format: NumberFormat = 'number';
  const cell = (): Cell => {
    if (type === 's') return workbook.strings[Number(content)] ?? '';
    if (type !== 'n' || !Number.isFinite(Number(content))) return unescape(content);
    if (format === 'percent') percentColumns.add(column);
    return numberCell(Number(content), format, workbook.from1904);
  };
  const store = (): void => {
    enforceLimit('rows', row + 1);
    enforceLimit('columns', column + 1);
    while (rows.length <= row) rows.push([]);
    const cells = rows[row];
    enforceLimit('cells', (workbook.cells += Math.max(column + 1 - cells.length, 0)));
    while (cells.length < column) cells.push('');
    cells[column] = cell();
  };
  walkXml(
    xml,
    {
      open(tag, { r, t, s, ref = '' }) {
        if (tag === 'mergeCell') merges.push(...parseMerge(ref));
        if (tag === 'row') [row, column] = [r && /^[1-9]\d*$/.test(r) ? Number(r) - 1 : row + 1, -1];
        if (tag !== 'c') return;
        column = r ? parseColumnLetters(r) : column + 1;
        type = t ?? 'n';
        format = workbook.formats[Number(s ?? 0)] ?? 'number';
        content = '';
        hasFormula = false;
      },
      close(tag, text) {
        if (tag === 'v' || tag === 't') content += text;
        else if (tag === 'f') hasFormula = true;
        else if (tag === 'c' && content !== '' && row >= 0) store();
        else if (tag === 'c' && hasFormula && type === 'n') uncalculated++;
      },
    },
    onProgress,
  );
  if (uncalculated > 0) {
    workbook.warn(
      `Sheet ${quote(name)} has formulas with no stored result, read as gaps. Open the workbook in a spreadsheet and save it.`,
    );
  }
  fillMergedCells(name, rows, merges, workbook.warn);
  return { name, rows, percentColumns, from1904: workbook.from1904 };
}

/** The names of all worksheets, and the cells of those that `choose` picks from the names. */
export function readWorkbook(
  bytes: Uint8Array,
  choose: (names: string[]) => string[],
  warn: Warn,
  onProgress?: OnProgress,
): { sheetNames: string[]; sheets: Sheet[] } {
  const files = unpack(bytes, /^xl\/((worksheets\/)?[^/]+\.xml|_rels\/workbook\.xml\.rels)$/i);
  if (!files.has('xl/workbook.xml')) {
    throw new InputError(
      'This is a zip archive or another kind of document, not an xlsx workbook. Unpack it, or save it as xlsx or CSV.',
    );
  }
  const part = (path: string): string => (files.has(path) ? new TextDecoder().decode(files.get(path)) : '<none/>');
  const targets = new Map<string | undefined, string>();
  walkXml(part('xl/_rels/workbook.xml.rels'), {
    open: (_, { Id, Target = '' }) => targets.set(Id, `xl/${Target.replace(/^\/?(xl\/)?/i, '')}`.toLowerCase()),
  });
  const paths = new Map<string, string>();
  let from1904 = false;
  walkXml(part('xl/workbook.xml'), {
    open(tag, attributes) {
      if (tag === 'workbookPr') from1904 ||= ['1', 'true'].includes(attributes.date1904 ?? '');
      const path = tag === 'sheet' ? targets.get(attribute(attributes, 'id')) : undefined;
      if (path && files.has(path) && ![...paths.values()].includes(path)) paths.set(attributes.name ?? '', path);
    },
  });
  const strings = readStrings(part('xl/sharedstrings.xml'));
  const workbook = { strings, formats: readFormats(part('xl/styles.xml')), from1904, warn, cells: 0 };
  const names = [...paths.keys()];
  const chosen = choose(names).map((name) => ({ name, path: paths.get(name) ?? '' }));
  const sizes = chosen.map(({ path }) => files.get(path)?.length ?? 0);
  const sheets = chosen.map(({ name, path }, index) =>
    readSheet(name, part(path), workbook, (done) =>
      onProgress?.((sum(sizes.slice(0, index)) + done * sizes[index]) / sum(sizes)),
    ),
  );
  return { sheetNames: names, sheets };
}
