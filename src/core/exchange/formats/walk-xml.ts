import { SaxesParser } from 'saxes';
import { InputError } from '../../base/errors.ts';
import type { OnProgress } from '../../base/protocol.ts';
import { enforceLimit } from './limits.ts';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names come without their namespace prefix. */
export interface XmlVisitor {
  open?(name: string, attributes: Attributes): void;
  /** `text` is what stands between this end tag and the tag before it. */
  close?(name: string, text: string): void;
  /** Every piece of text, for one whose text has tags within it. */
  text?(piece: string): void;
}

const PIECE = 1 << 20;

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** An attribute, whatever its prefix. */
export function attribute(attributes: Attributes, name: string): string | undefined {
  return attributes[Object.keys(attributes).find((key) => localName(key) === name) ?? name];
}

/** The name and attributes of a document's first element. Empty if the text does not begin as XML does. */
export function rootTag(head: string): string {
  return head.startsWith('<') ? (/<([\w:][^<>]*)>/.exec(head.replace(/<!--.*?-->/gs, ''))?.[1] ?? '') : '';
}

/** Streams through a document, given as text or as UTF-8. Entities that it declares are never expanded, and nothing is fetched. */
export function walkXml(xml: string | Uint8Array, visitor: XmlVisitor, onProgress?: OnProgress): void {
  const parser = new SaxesParser();
  let [depth, text] = [0, ''];
  parser.on('error', ({ message }) => {
    throw new InputError(`The XML is damaged at line ${parser.line}: ${message.replace(/^[\d:]+ /, '').slice(0, 120)}`);
  });
  parser.on('opentag', ({ name, attributes }) => {
    enforceLimit('xmlDepth', ++depth);
    text = '';
    visitor.open?.(localName(name), attributes);
  });
  parser.on('text', (piece) => {
    text += piece;
    visitor.text?.(piece);
  });
  parser.on('cdata', (piece) => (text += piece));
  parser.on('closetag', ({ name }) => {
    depth--;
    visitor.close?.(localName(name), text);
    text = '';
  });
  const decoder = new TextDecoder();
  for (let start = 0; start < xml.length; start += PIECE) {
    const piece = xml.slice(start, start + PIECE);
    parser.write(typeof piece === 'string' ? piece : decoder.decode(piece, { stream: true }));
    onProgress?.(Math.min((start + PIECE) / xml.length, 1));
  }
  parser.close();
}
