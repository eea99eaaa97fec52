import { strToU8, zipSync } from 'fflate';
import { dayOf, isoDate } from '../../../../src/core/base/time/dates.ts';
import type { Hints } from '../../../../src/core/exchange/formats/hints.ts';
import { readDataFile, seriesOfReading } from '../../../../src/core/exchange/formats/read.ts';
import type { Series } from '../../../../src/core/base/series/series.ts';

export const bytesOf = (content: string | Uint8Array) =>
  typeof content === 'string' ? new TextEncoder().encode(content) : content;

export function read(content: string | Uint8Array, hints?: Hints) {
  const { series, warnings } = seriesOfReading(readDataFile(bytesOf(content), 'file', hints));
  return { series, first: series[0], names: series.map(({ name }) => name), warnings: warnings.join('\n') };
}

export const rounded = (values: ArrayLike<number>) => Array.from(values, (value) => Number(value.toPrecision(10)));

/** A series in a form that is short to write down. */
export const brief = ({ quantity, step, start, members }: Series) => [
  quantity,
  step,
  isoDate(start),
  ...rounded(members[0]),
];

export const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');
export const count = (length: number, first = 1) => Array.from({ length }, (_, index) => first + index);
export const dateAfter = (days: number, year = 2020, month = 1, day = 1) => isoDate(dayOf(year, month, day + days));
export const pad = (number: number) => String(number).padStart(2, '0');

export function seriesOf(values: number[] | number[][], more: Partial<Series> = {}): Series {
  const members = (Array.isArray(values[0]) ? (values as number[][]) : [values as number[]]).map((each) =>
    Float64Array.from(each),
  );
  return {
    name: 'Inflow',
    quantity: 'flow',
    step: 'day',
    start: dayOf(2020, 1, 1),
    members,
    source: 'test',
    synthetic: false,
    ...more,
  };
}

/** A number with one of the styles below, or raw XML for a cell. */
type TestCell = string | number | null | { value: number; style: keyof typeof STYLES } | { xml: string };
const STYLES = { date: 1, percent: 2, time: 3, custom: 4, unitInFormat: 5 };

/** A workbook written out by hand, so that the reader is not tested against its own writer. */
export function workbook(sheets: Record<string, TestCell[][] | string>, properties = '') {
  const cell = (content: TestCell) => {
    if (content === null) return '<c/>';
    if (typeof content === 'number') return `<c><v>${content}</v></c>`;
    if (typeof content === 'string') return `<c t="inlineStr"><is><t>${content}</t></is></c>`;
    return 'xml' in content ? content.xml : `<c s="${STYLES[content.style]}"><v>${content.value}</v></c>`;
  };
  const entries = Object.entries(sheets);
  const files: Record<string, string> = {
    'xl/workbook.xml': `<workbook xmlns:r="r">${properties}<sheets>${entries.map(([name], index) => `<sheet name="${name}" r:id="s${index}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${entries.map((_, index) => `<Relationship Id="s${index}" Target="worksheets/sheet${index}.xml"/>`).join('')}</Relationships>`,
    'xl/styles.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-40A]d\\-mmm\\-yy;@"/><numFmt numFmtId="165" formatCode="0.0 &quot;days&quot;"/></numFmts><cellXfs>${[0, 14, 10, 20, 164, 165].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
  };
  entries.forEach(([, rows], index) => {
    const data = typeof rows === 'string' ? rows : rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('');
    files[`xl/worksheets/sheet${index}.xml`] = `<worksheet><sheetData>${data}</sheetData></worksheet>`;
  });
  return zipSync(Object.fromEntries(Object.entries(files).map(([name, xml]) => [name, strToU8(xml)])));
}
