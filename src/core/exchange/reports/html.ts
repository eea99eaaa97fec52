import { plainColumns, tableText, textWithNote, type Table } from '../../base/tables.ts';
import type { Units } from '../../base/units.ts';
import { escapeMarkup } from '../formats/markup.ts';

/** Markup that is safe as it stands. Anything else that goes into a page is escaped. */
export interface Html {
  readonly markup: string;
}

export type Content = Html | string | number | false | undefined | readonly Content[];

function render(content: Content): string {
  if (content === false || content === undefined) return '';
  if (typeof content !== 'object') return escapeMarkup(String(content));
  return 'markup' in content ? content.markup : content.map(render).join('');
}

/** A template whose values are escaped. It is not named `html`, or the formatter would put spaces in the text. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Html {
  return { markup: parts.map((part, index) => part + render(values[index])).join('') };
}

/** Dates, numbers and a few words stay on one line, so that it is the headings that wrap. */
const SHORT_CELL = 18;
/** Beyond this many rows, a table may run over the end of a page. */
const SHORT_TABLE = 14;

/** The first cell of a row heads it. A table whose columns have no labels has no head. */
export function reportTable(table: Omit<Table, 'name'>, units: Units): Html {
  const { headings, isNumeric, rows } = tableText(table, units);
  const classes = (column: number, isShort = false): string =>
    `${column > 0 && isNumeric[column] ? 'right' : 'left'}${isShort ? ' short' : ''}`;
  const cell = (text: string, column: number): Html =>
    column === 0
      ? markup`<th scope="row" class="${classes(column, text.length <= SHORT_CELL)}">${text}</th>`
      : markup`<td class="${classes(column, text.length <= SHORT_CELL)}">${text}</td>`;
  const head =
    headings.some(Boolean) &&
    markup`<thead><tr>${headings.map((heading, column) => markup`<th scope="col" class="${classes(column)}">${heading}</th>`)}</tr></thead>`;
  const body = rows.map((row) => markup`<tr>${row.map(textWithNote).map(cell)}</tr>\n`);
  const kind = isNumeric.includes(true) ? 'numbers' : 'words';
  return markup`<div class="${rows.length <= SHORT_TABLE ? 'whole' : 'long'}"><table class="${kind}${headings.length > 6 ? ' wide' : ''}">${head}<tbody>${body}</tbody></table>${table.note && markup`<p class="quiet">${table.note}</p>`}</div>\n`;
}

/** Labels, each with its text. */
export function definitionTable(rows: readonly (readonly string[])[]): Content {
  return rows.length > 0 && reportTable({ columns: plainColumns('', ''), rows }, 'si');
}

const STYLE: Html = {
  markup: `
@page { margin: 18mm 16mm; @bottom-right { content: counter(page) " / " counter(pages); font: 9pt sans-serif; } }
body { font: 10.5pt/1.45 system-ui, sans-serif; color: #1b2430; background: #fff; max-width: 190mm; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word; }
h1 { font-size: 20pt; margin: 0; } h2 { font-size: 14pt; margin-top: 1.8em; border-bottom: 1.5px solid; } h3 { font-size: 11.5pt; margin: 1.3em 0 .4em; }
h1, h2, h3, h4 { break-after: avoid; } h4 { margin: .8em 0 .2em; font-size: 10pt; } p { margin: .4em 0; }
table { border-collapse: collapse; margin: .5em 0; font-size: 9.5pt; font-variant-numeric: tabular-nums; }
th, td { padding: 2px 8px; border-bottom: 1px solid #ccd3db; text-align: left; vertical-align: top; }
tbody th { font-weight: normal; } thead th { border-bottom-color: #1b2430; vertical-align: bottom; }
.right { text-align: right; } .short { white-space: nowrap; } .wide { font-size: 8.5pt; } .wide th, .wide td { padding: 2px 5px; }
 .words tbody th, .quiet { color: #4d5a69; }
tr, figure, .pair, .whole { break-inside: avoid; } li { margin: .7em 0; } li::marker { font-weight: bold; }
.pair { display: flex; gap: 1.5em; align-items: flex-start; flex-wrap: wrap; } .pair figure { flex: 1 1 300px; }
figure { margin: .6em 0; } figcaption { font-weight: 600; font-size: 9.5pt; } svg { width: 100%; height: auto; font-size: 11px; }
.legend { font-size: 9pt; } .legend span { margin-right: 1.2em; display: inline-block; } .legend svg { width: 26px; height: 8px; margin-right: 4px; }
.notice { border-left: 3px solid #b25e00; padding: .2em .8em; }
@media print { body { margin: 0; padding: 0; max-width: none; font-size: 9.5pt; } table { font-size: 8.5pt; } .wide { font-size: 8pt; } h2.page { break-before: page; margin-top: 0; } }`,
};

/** Text for a quoted string in a style sheet, where escaping for markup would not do. */
function styleText(text: string): Html {
  return { markup: text.replace(/[^\w.,:-]/gu, (character) => `\\${character.codePointAt(0)?.toString(16)} `) };
}

/** A page that needs no other file, and can run no script. A loose printed sheet says at its foot what it belongs to. */
export function page(title: string, edition: string, body: Content): string {
  return markup`<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}
@page { @bottom-left { content: "${styleText(`${title}. ${edition}`)}"; font: 8pt sans-serif; } }</style>
</head>
<body>
<h1>${title}</h1>
<p class="quiet">${edition}</p>
${body}
</body>
</html>
`.markup;
}
