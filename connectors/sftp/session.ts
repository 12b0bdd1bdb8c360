import type { Socket } from 'node:net';
import { promisify } from 'node:util';
import ssh2, { type Algorithms, type ServerHostKeyAlgorithm, type SFTPWrapper } from 'ssh2';
import { MINUTE, SECOND } from '../../core/duration.js';
import { InputError, messageOf } from '../../core/errors.js';
import { ProviderError, RETRIES_BY_ITSELF } from '../engine/errors.js';
import { problemFromFailure } from '../engine/responses.js';
import { fingerprintOf, inKnownFormat, publicSshKey } from './keys.js';

export interface SftpAccess {
  /** Through the guard on addresses. */
  connect(): Promise<Socket>;
  username: string;
  password?: string;
  privateKey?: string;
  passphrase?: string;
  /** The fingerprints of the host keys that may be trusted. */
  pins: string[];
  allowsLegacy?: boolean;
  signal?: AbortSignal;
}

const SOURCE = 'The SFTP server';
const LONGEST_SESSION_MS = 30 * MINUTE;
/** By the type of key. */
const HOST_KEY_ALGORITHMS: Record<string, ServerHostKeyAlgorithm[]> = {
  'ssh-ed25519': ['ssh-ed25519'],
  'ecdsa-sha2-nistp256': ['ecdsa-sha2-nistp256'],
  'ecdsa-sha2-nistp384': ['ecdsa-sha2-nistp384'],
  'ecdsa-sha2-nistp521': ['ecdsa-sha2-nistp521'],
  'ssh-rsa': ['rsa-sha2-512', 'rsa-sha2-256', 'ssh-rsa'],
  'ssh-dss': ['ssh-dss'],
};
const LEGACY_ALGORITHMS = {
  kex: {
    append: [
      'diffie-hellman-group-exchange-sha1',
      'diffie-hellman-group14-sha1',
      'diffie-hellman-group1-sha1',
    ],
  },
  cipher: { append: ['aes256-cbc', 'aes128-cbc', '3des-cbc'] },
} as Algorithms;

/** The server has shown no pinned key, so it was sent no credential. */
export class UntrustedHost extends ProviderError {
  constructor(
    readonly fingerprint: string,
    { pins }: SftpAccess,
  ) {
    super({
      kind: 'setup',
      reason:
        pins.length > 0
          ? `The SFTP server's host key has changed, to ${fingerprint}. Someone may be posing as the server, so no credential was sent and nothing was read.`
          : `The SFTP server's host key is not pinned. It shows ${fingerprint}.`,
      action: "Have the server's owner confirm that fingerprint. Then put it in settings.host_key.",
    });
  }
}

/** Runs `work` in a session, and turns what goes wrong with that into problems. */
export async function withSftp<T>(access: SftpAccess, work: (sftp: SFTPWrapper) => Promise<T>): Promise<T> {
  // A server has a key of each type and shows one. A fingerprint does not tell which type it is of, so each is asked for.
  const shown = new Map<string, string>();
  for (;;) {
    const count = shown.size;
    try {
      return await inSession(access, shown, work);
    } catch (error) {
      access.signal?.throwIfAborted();
      const [first] = shown.values();
      if (error instanceof KeyRefused && shown.size > count && access.pins.length > 0) continue;
      throw error instanceof KeyRefused && first ? new UntrustedHost(first, access) : asProblem(error);
    }
  }
}

class KeyRefused extends Error {}

/** Adds to `shown` a host key that is not pinned, and asks for none of the types in it. */
async function inSession<T>(
  access: SftpAccess,
  shown: Map<string, string>,
  work: (sftp: SFTPWrapper) => Promise<T>,
): Promise<T> {
  const { username, password, privateKey, passphrase, pins, allowsLegacy, signal } = access;
  if (privateKey) publicSshKey(privateKey, passphrase);
  const serverHostKey = Object.entries(HOST_KEY_ALGORITHMS).flatMap(([type, names]) =>
    shown.has(type) || (type === 'ssh-dss' && !allowsLegacy) ? [] : names,
  );
  if (serverHostKey.length === 0) throw new KeyRefused();

  const sock = await access.connect();
  const client = new ssh2.Client();
  const stop = () => sock.destroy(new Error('The transfer took too long'));
  const timer = setTimeout(stop, LONGEST_SESSION_MS);
  signal?.addEventListener('abort', stop);
  let isTrusted = false;
  try {
    signal?.throwIfAborted();
    return await new Promise<T>((resolve, reject) => {
      const fail = (error: Error) => reject(!isTrusted && shown.size > 0 ? new KeyRefused() : error);
      client
        .on('error', fail)
        .on('close', () => fail(new Error('It closed the connection')))
        .on('keyboard-interactive', (_name, _help, _language, prompts, answer) =>
          answer(prompts.map(() => password ?? '')),
        )
        .on(
          'ready',
          () =>
            void promisify(client.sftp.bind(client))()
              .then((sftp) => work(sftp.on('error', fail)))
              .then(resolve, reject),
        )
        .connect({
          sock,
          username,
          password,
          privateKey: privateKey && inKnownFormat(privateKey, passphrase),
          passphrase,
          tryKeyboard: password !== undefined,
          keepaliveInterval: 15 * SECOND,
          algorithms: { ...(allowsLegacy && LEGACY_ALGORITHMS), serverHostKey },
          hostVerifier(key: Buffer) {
            isTrusted = pins.includes(fingerprintOf(key));
            if (!isTrusted) shown.set(key.toString('latin1', 4, 4 + key.readUInt32BE()), fingerprintOf(key));
            return isTrusted;
          },
        });
    });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
    client.end();
    sock.destroySoon();
  }
}

function asProblem(error: unknown): ProviderError {
  if (error instanceof ProviderError) return error;
  const message = messageOf(error);
  if (error instanceof InputError)
    return new ProviderError({ kind: 'setup', reason: message, action: 'Update the credentials.' });
  if ((error as { level?: string }).level === 'client-authentication')
    return new ProviderError({
      kind: 'credentials',
      reason: `${SOURCE} refused the user name, or its password or key.`,
      action: "Correct them, or have the server's owner install the public key. Then sync again.",
    });
  if (/no matching/i.test(message))
    return new ProviderError({
      kind: 'setup',
      reason: `${SOURCE} offers only outdated encryption (${message}).`,
      action: 'Have it updated, or set settings.allow_legacy_ssh.',
    });
  const problem = problemFromFailure(SOURCE, error);
  return new ProviderError(
    problem.kind === 'unavailable'
      ? {
          ...problem,
          reason: `${SOURCE} failed: ${message}.`,
          action: `${RETRIES_BY_ITSELF} If it persists, check that the port is SFTP's, and not FTP's.`,
        }
      : problem,
  );
}
