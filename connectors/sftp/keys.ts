import { createPrivateKey, hash } from 'node:crypto';
import ssh2 from 'ssh2';
import { InputError } from '../../core/errors.js';

const { utils } = ssh2;

/** As OpenSSH shows it. */
export const fingerprintOf = (key: Buffer) => `SHA256:${hash('sha256', key, 'base64').replace(/=+$/, '')}`;

/** Those in what `ssh-keygen -l` or `ssh-keyscan` prints, in a `.pub` file, or in a list. */
export function fingerprintsIn(text: string): string[] {
  return [
    ...(text.match(/SHA256:[\w+/]{43}(?![\w+/])/g) ?? []),
    ...[...text.matchAll(/(?:ssh|ecdsa)-[\w-]+\s+(AAAA[\w+/=]{40,})/g)].map(([, key = '']) =>
      fingerprintOf(Buffer.from(key, 'base64')),
    ),
  ];
}

/** RSA, because every server takes it. */
export function makeSshKey(): Promise<string> {
  return new Promise((resolve, reject) =>
    utils.generateKeyPair('rsa', { bits: 3072 }, (error, pair) =>
      error ? reject(error) : resolve(pair.private),
    ),
  );
}

/** The library does not know PKCS #8, the PEM that OpenSSL writes. */
export function inKnownFormat(privateKey: string, passphrase?: string): string {
  if (!/-----BEGIN (ENCRYPTED )?PRIVATE KEY/.test(privateKey)) return privateKey;
  try {
    const key = createPrivateKey({ key: privateKey, passphrase });
    return key.export({ type: key.asymmetricKeyType === 'ec' ? 'sec1' : 'pkcs1', format: 'pem' }).toString();
  } catch {
    // `publicSshKey` refuses it, with the remedy.
    return privateKey;
  }
}

/** A line for `authorized_keys`. */
export function publicSshKey(privateKey: string, passphrase?: string): string {
  const key = utils.parseKey(inKnownFormat(privateKey, passphrase), passphrase);
  if (key instanceof Error || !key.isPrivateKey())
    throw new InputError(
      "credentials.private_key is no SSH private key that can be opened. Give it in OpenSSH's format, or an RSA or ECDSA key as PEM, with credentials.passphrase if it has one.",
    );
  return `${key.type} ${key.getPublicSSH().toString('base64')} syncline`;
}
