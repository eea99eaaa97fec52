/** The manual's Markdown as HTML, and as sections to search. */
import { Marked } from 'marked';
import MiniSearch from 'minisearch';
import { foldCase } from '../../../core/base/text.ts';

/** As GitHub makes them, so that one link works there and here. */
export function anchorFor(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
}

const escaped = (text: string): string => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** A link carries its place, `page.md#anchor`, as data. The app is offline, so one that leaves the manual is spelt out. */
export function renderPage(markdown: string, pictureAddress: (file: string) => string): string {
  const renderer = new Marked({
    renderer: {
      html: ({ text }) => escaped(text),
      heading({ text, depth, tokens }) {
        // The window has its own first heading.
        const tag = `h${depth + 1}`;
        return `<${tag} data-anchor="${anchorFor(text)}">${this.parser.parseInline(tokens)}</${tag}>`;
      },
      link({ href, tokens }) {
        const words = this.parser.parseInline(tokens);
        if (/^https?:/.test(href)) return `${words} (<code>${escaped(href)}</code>)`;
        return href.startsWith('..') ? words : `<a href="#" data-place="${escaped(href)}">${words}</a>`;
      },
      image: ({ href, text }) => `<img src="${pictureAddress(href)}" alt="${escaped(text)}">`,
    },
  });
  return renderer.parse(markdown, { async: false });
}

export interface Section {
  readonly place: string;
  readonly title: string;
  readonly heading: string;
  readonly text: string;
}

const plainText = (markdown: string): string =>
  markdown
    .replace(/!?\[([^\]]*)\]\([^)]*\)/g, '$1')
    .replace(/```\w*|-{3,}|[|*`]/g, ' ')
    .replace(/\s+/g, ' ')
    .trim();

export function splitIntoSections(page: string, markdown: string): Section[] {
  const sections: { heading: string; raw: string }[] = [];
  for (const token of new Marked().lexer(markdown)) {
    if (token.type === 'heading') sections.push({ heading: String(token.text), raw: '' });
    else if (sections.length > 0) sections[sections.length - 1].raw += token.raw;
  }
  return sections.map(({ heading, raw }) => ({
    place: `${page}#${anchorFor(heading)}`,
    title: plainText(sections[0].heading),
    heading: plainText(heading),
    text: plainText(raw),
  }));
}

const [BEFORE, AFTER] = [40, 110];

/** Gives the sections that hold every word, the best first, each cut down to the words around a match. */
export function createSearch(sections: readonly Section[]): (typed: string) => Section[] {
  const index = new MiniSearch({ fields: ['title', 'heading', 'text'], processTerm: foldCase });
  index.addAll(sections.map((section, id) => ({ ...section, id })));
  return (typed) =>
    index
      .search(typed, { prefix: true, fuzzy: 0.15, combineWith: 'AND', boost: { heading: 4, title: 2 } })
      .map(({ id, terms }) => {
        const section = sections[Number(id)];
        const at = foldCase(section.text).indexOf(terms[0]);
        const start = at > BEFORE ? section.text.indexOf(' ', at - BEFORE) + 1 : 0;
        const end = section.text.indexOf(' ', Math.max(at, 0) + AFTER);
        const words = section.text.slice(start, end < 0 ? undefined : end);
        return { ...section, text: `${start > 0 ? '…' : ''}${words}${end < 0 ? '' : '…'}` };
      });
}

export interface Chapter {
  readonly title: string;
  readonly pages: readonly { readonly page: string; readonly title: string }[];
}

/** The page of contents has a heading for each chapter, and under it a list of links. */
export function readContents(markdown: string): Chapter[] {
  return markdown
    .split(/^## /m)
    .slice(1)
    .map((chapter) => ({
      title: chapter.slice(0, chapter.indexOf('\n')),
      pages: [...chapter.matchAll(/^- \[([^\]]+)\]\(([^)]+)\)/gm)].map(([, title, page]) => ({ page, title })),
    }));
}
