import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { InputError } from '../../core/errors.js';
import { checkCount, tooLarge } from './limits.js';
import type { Reading } from './options.js';
import type { Spool } from './spool.js';

const MAX_ENTRIES = 10_000;
/** Folders, and what macOS and Windows leave in them. */
const LITTER = /\/$|(^|\/)(__MACOSX\/|\.DS_Store$|\._|Thumbs\.db$|desktop\.ini$)/i;

export interface Archive {
  names: string[];
  /** All that is read of one archive counts towards one size limit, each file once. */
  read(name: string): AsyncIterable<Buffer>;
}

class SpoolReader extends yauzl.RandomAccessReader {
  constructor(private readonly bytes: Spool) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.bytes.chunks(start, end), { objectMode: false });
  }
}

export async function openArchive(bytes: Spool, reading: Reading): Promise<Archive> {
  const asDamage = (error?: unknown) =>
    error instanceof InputError
      ? error
      : reading.error('is a damaged or cut-off ZIP archive or workbook. Get a complete copy.');

  const entries = new Map<string, yauzl.Entry>();
  let zip: yauzl.ZipFile;
  try {
    zip = await yauzl.fromRandomAccessReaderPromise(new SpoolReader(bytes), bytes.size, { autoClose: false });
    checkCount(zip.entryCount, MAX_ENTRIES, 'files', reading);
    for await (const entry of zip.eachEntry())
      if (!LITTER.test(entry.fileName)) entries.set(entry.fileName, entry);
  } catch (error) {
    throw asDamage(error);
  }

  const opened = new Set<yauzl.Entry>();
  async function* read(name: string): AsyncGenerator<Buffer> {
    const entry = entries.get(name);
    if (!entry) throw asDamage();
    if (entry.isEncrypted()) throw reading.error('is protected by a password. Pack it without one.');
    // The stream fails as soon as an entry outgrows the size that it declares.
    const unpacked = [...opened.add(entry)].reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0);
    if (unpacked > reading.maxBytes) throw reading.error(tooLarge(reading.maxBytes));
    let checksum = 0;
    try {
      for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
    } catch (error) {
      throw asDamage(error);
    }
    if (checksum !== entry.crc32) throw asDamage();
  }
  return { names: [...entries.keys()], read };
}
