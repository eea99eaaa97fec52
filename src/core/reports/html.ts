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

function dataCell(cell: Content): Html {
  return typeof cell === 'string' && /^\d{4}-\d\d-\d\d$/.test(cell)
    ? markup`<td class="date">${cell}</td>`
    : markup`<td>${cell}</td>`;
}

/** The first cell of a row heads it. */
export function table(
  headings: readonly Content[],
  rows: readonly (readonly Content[])[],
  kind: 'numbers' | 'words' = 'numbers',
): Html {
  const head =
    headings.length > 0 &&
    markup`<thead><tr>${headings.map((heading) => markup`<th scope="col">${heading}</th>`)}</tr></thead>`;
  const body = rows.map(([first, ...rest]) => markup`<tr><th scope="row">${first}</th>${rest.map(dataCell)}</tr>\n`);
  return markup`<table class="${kind}">${head}<tbody>${body}</tbody></table>\n`;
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
.numbers td, .numbers thead th + th { text-align: right; } .words tbody th, .quiet { color: #4d5a69; }
tr, figure, .pair { break-inside: avoid; } li { margin: .7em 0; } li::marker { font-weight: bold; }
.pair { display: flex; gap: 1.5em; align-items: flex-start; flex-wrap: wrap; } .pair figure { flex: 1 1 300px; }
figure { margin: .6em 0; } figcaption { font-weight: 600; font-size: 9.5pt; } svg { width: 100%; height: auto; font-size: 11px; }
.legend { font-size: 9pt; } .legend span { margin-right: 1.2em; display: inline-block; } .legend svg { width: 26px; height: 8px; margin-right: 4px; }
.date { white-space: nowrap; } .notice { border-left: 3px solid #b25e00; padding: .2em .8em; }
@media print { body { margin: 0; padding: 0; max-width: none; } h2.page { break-before: page; } }`,
};

/** A page that needs no other file, and can run no script. */
export function page(title: string, body: Content): string {
  return markup`<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
${body}
</body>
</html>
`.markup;
}
