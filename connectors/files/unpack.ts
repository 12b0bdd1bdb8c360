/** Takes off what a file is wrapped in: PGP, then gzip. */
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '../../core/errors.js';
import { tooLarge } from './limits.js';
import { ONLY_SIGNED, type Reading } from './options.js';
import type { Spool } from './spool.js';

const isGzip = (bytes: Spool) => bytes.readSync(0, 2).toString('hex') === '1f8b';

export const isZip = (bytes: Spool) => /^504b0(304|506)/.test(bytes.readSync(0, 4).toString('hex'));

/** Armoured, or opening with a packet for a recipient's key or a password, or with a marker. */
function isPgp(bytes: Spool): boolean {
  const start = bytes.readSync(0, 64);
  return (
    /^\s*-----BEGIN PGP MESSAGE/.test(start.toString().replace('\ufeff', '')) ||
    /^((84..|85....|86.{8}|c1(..){1,2}|c1ff.{8})0[36]|(8c|c3)..0[4-6]|(a8|ca)03504750)/.test(
      start.toString('hex'),
    )
  );
}

/** As text, whose signature would pass for rows, or as GnuPG packs it. */
function isOnlySigned(bytes: Spool): boolean {
  const start = bytes.readSync(0, 64);
  return (
    /^\s*-----BEGIN PGP SIGNED/.test(start.toString()) ||
    /^(a30[1-3]|(90|c4)0d03)/.test(start.toString('hex'))
  );
}

/** Its size says nothing of how long it takes to read. */
export const isPacked = (bytes: Spool) => isGzip(bytes) || isZip(bytes) || isPgp(bytes);

export async function unpack(given: Spool, reading: Reading): Promise<Spool> {
  if (given.size > reading.maxBytes) throw reading.error(tooLarge(reading.maxBytes));
  const bytes = isPgp(given) ? await (await import('./pgp.js')).decrypt(given, reading) : given;
  if (isOnlySigned(bytes)) throw reading.error(ONLY_SIGNED);
  if (!isGzip(bytes)) return bytes;
  return reading.spool(pipeline(bytes.chunks(), createGunzip(), () => {})).catch((error: unknown) => {
    const isDamaged = !(error instanceof InputError) && !(error as NodeJS.ErrnoException).syscall;
    throw isDamaged ? reading.error('is a damaged or cut-off gzip file. Get a complete copy.') : error;
  });
}
