import iconv from 'iconv-lite';
import type { Reading } from './options.js';
import type { Spool } from './spool.js';

// UTF-32LE's mark begins with UTF-16LE's, so it comes first.
const BYTE_ORDER_MARKS = {
  'utf-32le': 'fffe0000',
  'utf-32be': '0000feff',
  'utf-16le': 'fffe',
  'utf-16be': 'feff',
  'utf-8': 'efbbbf',
};
const SIGNATURES = {
  'an old (.xls) or password-protected Excel workbook. Save it as .xlsx without a password, or as CSV':
    'd0cf11e0',
  'a PDF. Save it as CSV or JSON': '255044462d',
};

const startsWith = (bytes: Buffer, hex: string) => bytes.toString('hex', 0, hex.length / 2) === hex;
const findByStart = (bytes: Buffer, table: Record<string, string>) =>
  Object.entries(table).find(([, hex]) => startsWith(bytes, hex))?.[0];

/** A file's text in pieces, with `\n` for line ends and one spelling for each accented letter. */
export async function decodeText(bytes: Spool, reading: Reading): Promise<() => AsyncGenerator<string>> {
  const start = bytes.readSync(0, 2 ** 14);
  const kind = findByStart(start, SIGNATURES);
  if (kind) throw reading.error(`is ${kind}.`);

  const utf8 = await tryUtf8(bytes);
  const encoding =
    findByStart(start, BYTE_ORDER_MARKS) ?? reading.encoding ?? detectEncoding(start, utf8, reading);
  const setting = reading.spell('encoding');
  if (!iconv.encodingExists(String(encoding)))
    throw reading.error(
      `cannot be read as "${encoding}". Set ${setting} to a name such as utf-8 or windows-1252.`,
    );
  if (/^utf-?8$/i.test(encoding) && utf8.brokenAt) throw brokenUtf8(utf8, reading);
  if (/^utf-?(16|32)/i.test(encoding) && bytes.size % 2 === 1)
    throw reading.error('ends in the middle of a character, so it was cut off. Get a complete copy.');
  checkIsText(iconv.decode(start, encoding), reading);

  return async function* () {
    const decoder = iconv.getDecoder(encoding);
    let rest = '';
    for await (const chunk of bytes.chunks()) {
      const text = decoder.write(chunk);
      // Before such a character, a cut parts neither a line end nor a letter from its accent.
      const cut = /[!-~][^!-~]*$/.exec(text.slice(-200))?.[0].length;
      if (cut) yield tidy(rest + text.slice(0, -cut));
      rest = cut ? text.slice(-cut) : rest + text;
    }
    yield tidy(rest + (decoder.end() ?? ''));
  };
}

interface Utf8Trial {
  /** The first line that is not UTF-8. */
  brokenAt?: number;
  hasValidLetters: boolean;
}

async function tryUtf8(bytes: Spool): Promise<Utf8Trial> {
  const strict = new TextDecoder('utf-8', { fatal: true });
  try {
    for await (const chunk of bytes.chunks()) strict.decode(chunk, { stream: true });
    strict.decode();
    return { hasValidLetters: true };
  } catch {
    const lenient = new TextDecoder();
    let [line, isPast, hasValidLetters] = [1, false, false];
    for await (const chunk of bytes.chunks()) {
      const text = lenient.decode(chunk, { stream: true });
      if (!isPast) line += lineOf(`${text}\ufffd`, '\ufffd') - 1;
      isPast ||= text.includes('\ufffd');
      hasValidLetters ||= /[^\0-\x7f\ufffd]/.test(text);
    }
    return { brokenAt: line, hasValidLetters };
  }
}

/** A database export may have a NUL in a cell. Binary files have many. */
function checkIsText(text: string, reading: Reading): void {
  if (!text.includes('\0')) return;
  const controls = text.slice(0, 4096).match(/[^\P{Cc}\s]/gu)?.length ?? 0;
  if (controls > Math.max(2, Math.min(text.length, 4096) / 16))
    throw reading.error(
      `has a NUL character in line ${lineOf(text, '\0')} and is not text. Save it as CSV or JSON, or set ${reading.spell('encoding')}.`,
    );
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

function detectEncoding(bytes: Buffer, utf8: Utf8Trial, reading: Reading): string {
  // In UTF-16, delimiters and line ends have a zero byte, which other text hardly has.
  const zerosAt = (parity: number) =>
    bytes.subarray(0, 1024).filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  const hasStrayNuls = (even + odd) * 16 < Math.min(bytes.length, 1024) && !utf8.brokenAt;
  if (!hasStrayNuls && odd > 4 * even + 1) return 'utf-16le';
  if (!hasStrayNuls && even > 4 * odd + 1) return 'utf-16be';

  // Servers often declare a default charset whatever they send, whereas valid UTF-8 is hardly ever chance.
  if (!utf8.brokenAt) return 'utf-8';
  const inXml = /^\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(bytes.toString('latin1', 0, 200));
  const declared = (inXml ?? /charset="?([\w-]+)/i.exec(reading.contentType ?? ''))?.[1] ?? '';
  if (/^(iso-8859-1|latin1)$/i.test(declared)) return 'windows-1252';
  if (!/utf|ascii/i.test(declared) && iconv.encodingExists(declared)) return declared;

  // Some valid multi-byte characters mean damaged UTF-8 rather than a code page.
  if (!bytes.includes(0) && utf8.hasValidLetters) throw brokenUtf8(utf8, reading);
  reading.warn(
    `is not UTF-8 and was read as Windows-1252. If letters look wrong, set ${reading.spell('encoding')}.`,
  );
  return 'windows-1252';
}

function brokenUtf8({ brokenAt: line }: Utf8Trial, reading: Reading): Error {
  return reading.error(
    `is not valid UTF-8 at line ${line}: it is cut off, or in another or a mixed encoding. ` +
      `Save it as UTF-8, or set ${reading.spell('encoding')}.`,
  );
}
