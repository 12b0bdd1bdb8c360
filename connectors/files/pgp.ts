import { ReadableStream, TextDecoderStream } from 'node:stream/web';
import * as openpgp from 'openpgp';
import { InputError, messageOf } from '../../core/errors.js';
import { tooLarge } from './limits.js';
import { ONLY_SIGNED, type PgpKey, type Reading } from './options.js';
import type { Spool } from './spool.js';
import { countIn } from './text.js';

/** RSA, because the tools of payroll systems often know nothing newer. */
export async function makePgpKey(): Promise<string> {
  const { privateKey } = await openpgp.generateKey({
    type: 'rsa',
    rsaBits: 3072,
    userIDs: [{ name: 'Syncline' }],
  });
  return privateKey;
}

export async function publicPgpKey(privateKey: string): Promise<string> {
  return (await readKey(privateKey)).toPublic().armor();
}

function readKey(armoredKey: string): Promise<openpgp.PrivateKey> {
  return openpgp.readPrivateKey({ armoredKey }).catch(() => {
    throw new InputError(
      'credentials.pgp_private_key is no PGP private key. Export it with `gpg --armor --export-secret-keys`.',
    );
  });
}

async function unlock({ privateKey, passphrase }: PgpKey, reading: Reading): Promise<openpgp.PrivateKey> {
  const key = await readKey(privateKey);
  if (key.isDecrypted()) return key;
  return openpgp.decryptKey({ privateKey: key, passphrase }).catch(() => {
    throw reading.error('cannot be decrypted: the PGP key is locked. Correct credentials.pgp_passphrase.');
  });
}

/** Resolves only once the whole message has passed its integrity check. Signatures are not checked. */
export async function decrypt(bytes: Spool, reading: Reading): Promise<Spool> {
  const { pgp, maxBytes } = reading;
  if (!pgp)
    throw reading.error(
      'is encrypted with PGP. Decrypt it, or have a feed fetch it with credentials.pgp_private_key.',
    );
  const key = await unlock(pgp, reading);
  const isArmoured = bytes.readSync(0, 64).includes('-----BEGIN');
  // The library would read the first, and pass over the rest.
  if (isArmoured && (await holdsSecondMessage(bytes)))
    throw reading.error('holds several PGP messages. Have the sender encrypt the whole list as one.');
  const config = {
    // Otherwise the library holds all of it back until the check. Here the spool does.
    allowUnauthenticatedStream: true,
    maxDecompressedMessageSize: maxBytes + 2 ** 20,
    allowUnauthenticatedMessages: pgp.allowsLegacy ?? false,
    allowInsecureDecryptionWithSigningKeys: pgp.allowsLegacy ?? false,
  };
  const stream = ReadableStream.from(bytes.chunks());
  let mayBeForOthers = false;
  try {
    const message = await (isArmoured
      ? openpgp.readMessage({ armoredMessage: stream.pipeThrough(new TextDecoderStream()), config })
      : openpgp.readMessage({ binaryMessage: stream, config }));
    mayBeForOthers = message
      .getEncryptionKeyIDs()
      .every((id) => key.getKeys(id).length === 0 || isHidden(id));
    const decrypted = await openpgp.decrypt({
      message,
      decryptionKeys: key,
      format: 'binary',
      config,
    });
    mayBeForOthers = false;
    return await reading.spool(decrypted.data as AsyncIterable<Uint8Array>);
  } catch (error) {
    if (error instanceof InputError || (error as NodeJS.ErrnoException).syscall) throw error;
    throw reading.error(causeOf(messageOf(error), mayBeForOthers, reading));
  }
}

/** As `gpg --throw-keyids` leaves it. */
const isHidden = (id: openpgp.KeyID) => /^0+$/.test(id.toHex());

async function holdsSecondMessage(bytes: Spool): Promise<boolean> {
  const opening = '-----BEGIN PGP MESSAGE';
  let [count, rest] = [0, ''];
  for await (const chunk of bytes.chunks()) {
    const text = rest + chunk.toString('latin1');
    count += countIn(text, opening);
    rest = text.slice(1 - opening.length);
  }
  return count > 1;
}

function causeOf(message: string, mayBeForOthers: boolean, { spell, maxBytes }: Reading): string {
  const legacy = `set ${spell('allow_legacy_pgp')}`;
  if (/not authenticated/i.test(message))
    return `is encrypted without an integrity check, as old PGP tools do. Have the sender turn that on, or ${legacy}.`;
  if (/maximum decompressed/i.test(message)) return tooLarge(maxBytes);
  if (/no encrypted data/i.test(message)) return ONLY_SIGNED;
  if (mayBeForOthers || /decryption key|session key|key packet/i.test(message))
    return `is not encrypted to this feed's PGP key. Give the sender its public half. If their tool encrypts to a signing key, ${legacy}.`;
  return 'is a damaged or cut-off PGP message. Get a complete copy.';
}
