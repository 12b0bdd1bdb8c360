import iconv from 'iconv-lite';
import { isUtf8 } from 'node:buffer';
import { gunzipSync } from 'node:zlib';
import { codeOf } from '../../core/errors.js';
import { tooLarge } from './limits.js';
import type { Reading } from './options.js';

// UTF-32LE's mark begins with UTF-16LE's, so it comes first.
const BYTE_ORDER_MARKS = {
  'utf-32le': 'fffe0000',
  'utf-32be': '0000feff',
  'utf-16le': 'fffe',
  'utf-16be': 'feff',
  'utf-8': 'efbbbf',
};
const SIGNATURES = {
  'an archive within an archive. Unpack it': '504b0304',
  'an old (.xls) or password-protected Excel workbook. Save it as .xlsx without a password, or as CSV':
    'd0cf11e0',
  'a PDF. Save it as CSV or JSON': '255044462d',
};
const GZIP = '1f8b';

const startsWith = (bytes: Buffer, hex: string) => bytes.toString('hex', 0, hex.length / 2) === hex;
const findByStart = (bytes: Buffer, table: Record<string, string>) =>
  Object.entries(table).find(([, hex]) => startsWith(bytes, hex))?.[0];

/** A file's text, with `\n` for line ends and one spelling for each accented letter. */
export function decodeText(input: Uint8Array, reading: Reading): string {
  const bytes = gunzip(input, reading);
  const kind = findByStart(bytes, SIGNATURES);
  if (kind) throw reading.error(`is ${kind}.`);

  const encoding = findByStart(bytes, BYTE_ORDER_MARKS) ?? reading.encoding ?? detectEncoding(bytes, reading);
  const setting = reading.spell('encoding');
  if (!iconv.encodingExists(String(encoding)))
    throw reading.error(
      `cannot be read as "${encoding}". Set ${setting} to a name such as utf-8 or windows-1252.`,
    );
  if (/^utf-?8$/i.test(encoding) && !isUtf8(bytes)) throw brokenUtf8(bytes, reading);
  if (/^utf-?(16|32)/i.test(encoding) && bytes.length % 2 === 1)
    throw reading.error('ends in the middle of a character, so it was cut off. Get a complete copy.');

  const text = iconv.decode(bytes, encoding);
  if (text.includes('\0')) checkNuls(text, reading);
  return tidy(text);
}

/** A database export may have one in a cell. Binary files have many, and an interrupted copy ends with them. */
function checkNuls(text: string, reading: Reading): void {
  const controls = text.slice(0, 4096).match(/[^\P{Cc}\s]/gu)?.length ?? 0;
  if (controls > Math.max(2, Math.min(text.length, 4096) / 16))
    throw reading.error(
      `has a NUL character in line ${lineOf(text, '\0')} and is not text. Save it as CSV or JSON, or set ${reading.spell('encoding')}.`,
    );
  if (text.endsWith('\0\0') || text.endsWith('\n\0'))
    throw reading.error('ends with NUL characters, as an interrupted copy does. Get a complete copy.');
}

export function tidy(text: string): string {
  // DOS programs end a file with Ctrl-Z, joining files leaves byte-order marks inside, and macOS splits off accents.
  const content = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return content
    .replace(/\r(?:\r?\n)?/g, '\n')
    .replace(/^\ufeff+/gm, '')
    .normalize('NFC');
}

function lineOf(text: string, char: string): number {
  return text.slice(0, text.indexOf(char)).split('\n').length;
}

/** The bytes as they are, unless they are gzipped. */
export function gunzip(input: Uint8Array, reading: Reading): Buffer {
  if (input.length > reading.maxBytes) throw reading.error(tooLarge(reading.maxBytes));
  const bytes = Buffer.from(input.buffer, input.byteOffset, input.length);
  if (!startsWith(bytes, GZIP)) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: reading.maxBytes });
  } catch (error) {
    const isTooLarge = codeOf(error) === 'ERR_BUFFER_TOO_LARGE';
    throw reading.error(
      isTooLarge ? tooLarge(reading.maxBytes) : 'is a damaged or cut-off gzip file. Get a complete copy.',
    );
  }
}

function detectEncoding(bytes: Buffer, reading: Reading): string {
  // In UTF-16, delimiters and line ends have a zero byte, which other text hardly has.
  const zerosAt = (parity: number) =>
    bytes.subarray(0, 1024).filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  const hasStrayNuls = (even + odd) * 16 < Math.min(bytes.length, 1024) && isUtf8(bytes);
  if (!hasStrayNuls && odd > 4 * even + 1) return 'utf-16le';
  if (!hasStrayNuls && even > 4 * odd + 1) return 'utf-16be';

  // Servers often declare a default charset whatever they send, whereas valid UTF-8 is hardly ever chance.
  if (isUtf8(bytes)) return 'utf-8';
  const inXml = /^\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(bytes.toString('latin1', 0, 200));
  const declared = (inXml ?? /charset="?([\w-]+)/i.exec(reading.contentType ?? ''))?.[1] ?? '';
  if (/^(iso-8859-1|latin1)$/i.test(declared)) return 'windows-1252';
  if (!/utf|ascii/i.test(declared) && iconv.encodingExists(declared)) return declared;

  // Some valid multi-byte characters mean damaged UTF-8 rather than a code page.
  if (!bytes.includes(0) && /[^\0-\x7f\ufffd]/.test(bytes.toString())) throw brokenUtf8(bytes, reading);
  reading.warn(
    `is not UTF-8 and was read as Windows-1252. If letters look wrong, set ${reading.spell('encoding')}.`,
  );
  return 'windows-1252';
}

function brokenUtf8(bytes: Buffer, reading: Reading): Error {
  const line = lineOf(bytes.toString(), '\ufffd');
  return reading.error(
    `is not valid UTF-8 at line ${line}: it is cut off, or in another or a mixed encoding. ` +
      `Save it as UTF-8, or set ${reading.spell('encoding')}.`,
  );
}
