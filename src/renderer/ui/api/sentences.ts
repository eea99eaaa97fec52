import { localNumber } from '../../../core/base/notation.ts';
import { QUANTITY_NAMES, unitOf } from '../../../core/base/units.ts';
import { withoutFlags } from '../../../core/exchange/formats.ts';

const SYMBOLS = QUANTITY_NAMES.flatMap((quantity) =>
  (['si', 'us'] as const).map((units) => unitOf(quantity, units).symbol),
)
  .filter(Boolean)
  .map((symbol) => symbol.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
/** What is in quotes is a name, or was typed. A number counts by the unit after it, or after the end of its range. */
const QUOTE_OR_FIGURE = new RegExp(
  `“[^”]*”|(?<![\\w.])\\d+\\.\\d+(?=(?: (?:to|and|of) -?[\\d.\\u202f]+)? (?:${SYMBOLS.join('|')})(?!\\p{L}))`,
  'gu',
);

/**
 * A sentence of the backend as the window shows it: without the command line's flags, and with the locale's decimal
 * mark. Beside “1,439 MW”, the backend's “1.439 MW” would read as a thousand times more.
 */
export function shownSentence(sentence: string): string {
  return withoutFlags(sentence).replace(QUOTE_OR_FIGURE, (found) =>
    found.startsWith('“') ? found : localNumber(found),
  );
}
