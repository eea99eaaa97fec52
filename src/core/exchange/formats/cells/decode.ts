import { analyse } from 'chardet';
import { InputError } from '../../../base/errors.ts';
import { quote, type ReadingContext } from '../hints.ts';

export interface Decoded {
  readonly text: string;
  readonly encoding: string;
}

const WESTERN = 'windows-1252';
const SAMPLE_BYTES = 65_536;

function tryDecoding(bytes: Uint8Array, encoding: string, fatal: boolean): Decoded | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal });
    return { text: decoder.decode(bytes), encoding: decoder.encoding };
  } catch {
    return undefined;
  }
}

/** By the byte-order mark or, without one, by the zero byte that each digit carries. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 2000);
  const zeros = [0, 0];
  head.forEach((byte, index) => (zeros[index % 2] += Number(byte === 0)));
  if (Math.max(...zeros) <= head.length / 4 || Math.min(...zeros) > head.length / 20) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function latin(bytes: Uint8Array): string {
  return new TextDecoder(WESTERN).decode(bytes);
}

/** The beginning of any file, to tell its format by. */
export function decodeHead(bytes: Uint8Array): string {
  const head = bytes.subarray(0, SAMPLE_BYTES);
  const marked = wideEncoding(head) ?? (head[0] === 0xef && head[1] === 0xbb ? 'utf-8' : undefined);
  const text = marked
    ? new TextDecoder(marked).decode(head)
    : Array.from(head, (byte) => String.fromCharCode(byte)).join('');
  return text.trimStart();
}

/** Digits and separators tell nothing about a code page, so it is judged on the words that are not ASCII. */
function guessCodePage(bytes: Uint8Array): Decoded | undefined {
  const head = bytes.subarray(0, SAMPLE_BYTES);
  const words = [...latin(head).matchAll(/[^\t\n\r,;"]+/g)].filter(([word]) => /[^ -~]/.test(word));
  const joined = words.map(([word]) => word).join(' ');
  const inRuns = (joined.match(/[^ -~]{3,}/g) ?? []).join('').length;
  // Accented Latin letters stand alone among plain ones; other scripts come in runs.
  if (inRuns <= joined.replace(/[ -~]/g, '').length / 3) return undefined;
  const sample = Uint8Array.from(
    words.flatMap((word) => [...head.subarray(word.index, word.index + word[0].length), 32]),
  );
  // The detector needs more text than a header holds.
  const repeated = Uint8Array.from(
    { length: Math.max(sample.length, sample.length * Math.ceil(400 / sample.length)) },
    (_, index) => sample[index % sample.length],
  );
  const likely = analyse(repeated).filter(
    ({ name, confidence }) => confidence > 10 && !/^(utf|iso-8859-[129]$|windows-125[024])/i.test(name),
  );
  for (const name of [...likely.map((match) => match.name), 'windows-1251']) {
    const decoded = tryDecoding(bytes, name, true);
    if (decoded) return decoded;
  }
  return undefined;
}

function decodeUnmarked(bytes: Uint8Array, { warn }: ReadingContext): Decoded {
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(latin(bytes.subarray(0, 200)))?.[1];
  const exact =
    tryDecoding(bytes, 'utf-8', true) ?? (declared && !/^utf/i.test(declared) && tryDecoding(bytes, declared, false));
  if (exact) return exact;
  const text = new TextDecoder().decode(bytes);
  const head = text.slice(0, SAMPLE_BYTES);
  const damaged = head.split('\ufffd').length - 1;
  if ((head.match(/[^\0-\x7f\ufffd]/g) ?? []).length > 2 * damaged) {
    warn('Some bytes are not valid UTF-8, and show as “\ufffd”. If names look wrong, set the encoding (--encoding).');
    return { text, encoding: 'utf-8' };
  }
  const guess = guessCodePage(bytes) ?? { text: latin(bytes), encoding: WESTERN };
  warn(`The text was read as ${guess.encoding}. If names look wrong, set the encoding (--encoding).`);
  return guess;
}

export function decodeText(bytes: Uint8Array, context: ReadingContext): Decoded {
  const encoding = context.hints.encoding ?? wideEncoding(bytes);
  const decoded = encoding === undefined ? decodeUnmarked(bytes, context) : tryDecoding(bytes, encoding, false);
  if (!decoded)
    throw new InputError(`${quote(encoding ?? '')} is not a known encoding. Try utf-8, utf-16le or ${WESTERN}.`);
  const head = decoded.text.slice(0, 4000);
  if ((head.match(/[^\P{Cc}\s]/gu) ?? []).length > 4 + head.length / 20) {
    throw new InputError(
      'This is not a text file, a workbook or another format that is read. Save the data as CSV or xlsx.',
    );
  }
  const text = decoded.text.includes('\r') ? decoded.text.replace(/\r+\n|\r/g, '\n') : decoded.text;
  return { ...decoded, text: text.includes('\0') ? text.replaceAll('\0', '') : text };
}
