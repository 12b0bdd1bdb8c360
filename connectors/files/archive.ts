import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { InputError } from '../../core/errors.js';
import { checkCount, tooLarge } from './limits.js';
import type { Reading } from './options.js';

const MAX_ENTRIES = 10_000;
/** Folders, and what macOS and Windows leave in them. */
const LITTER = /\/$|(^|\/)(__MACOSX\/|\.DS_Store$|\._|Thumbs\.db$|desktop\.ini$)/i;

export interface Archive {
  names: string[];
  /** All that is read of one archive counts towards one size limit. */
  read(name: string): Promise<Buffer>;
}

export const isZip = (bytes: Buffer) => /^504b0(304|506)/.test(bytes.toString('hex', 0, 4));

export async function openArchive(bytes: Buffer, reading: Reading): Promise<Archive> {
  const damaged = () =>
    reading.error('is a damaged or cut-off ZIP archive or workbook. Get a complete copy.');
  const orDamaged = <T>(work: () => Promise<T>) =>
    work().catch((error: unknown) => Promise.reject(error instanceof InputError ? error : damaged()));

  const zip = await orDamaged(() => yauzl.fromBufferPromise(bytes));
  checkCount(zip.entryCount, MAX_ENTRIES, 'files', reading);
  const entries = new Map<string, yauzl.Entry>();
  await orDamaged(async () => {
    for await (const entry of zip.eachEntry())
      if (!LITTER.test(entry.fileName)) entries.set(entry.fileName, entry);
  });

  let unpacked = 0;
  return {
    names: [...entries.keys()],
    read: (name) =>
      orDamaged(async () => {
        const entry = entries.get(name);
        if (!entry) throw damaged();
        if (entry.isEncrypted()) throw reading.error('is protected by a password. Pack it without one.');
        // The stream fails as soon as an entry outgrows the size that it declares.
        unpacked += entry.uncompressedSize;
        if (unpacked > reading.maxBytes) throw reading.error(tooLarge(reading.maxBytes));
        const content = await buffer(await zip.openReadStreamPromise(entry));
        if (crc32(content) !== entry.crc32) throw damaged();
        return content;
      }),
  };
}
