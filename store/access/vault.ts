import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes } from 'node:crypto';

const FORMAT = 'v1';
const IV_BYTES = 12;
const TAG_BYTES = 16;

export class UnreadableSecretError extends Error {
  override name = 'UnreadableSecretError';
}

function deriveKey(secret: string) {
  const derive = (purpose: string, bytes: number) =>
    Buffer.from(hkdfSync('sha256', secret, 'syncline', purpose, bytes));
  return {
    id: derive('key id', 4).toString('hex'),
    encryption: derive('encryption', 32),
    digest: derive('digest', 32),
  };
}

type Key = ReturnType<typeof deriveKey>;

/**
 * Encrypts secrets at rest with AES-256-GCM, as `v1.<key id>.<owner>.<iv, ciphertext and tag>`.
 * `owner` is authenticated with the value, so a sealed value copied to another row does not open.
 * Sealed values go in text columns named `sealed_…`, which is how a rotation finds them.
 */
export class Vault {
  private readonly current: Key;
  private readonly keys: Key[];

  /** `otherSecrets` only open, and seal nothing. */
  constructor(secret: string, otherSecrets: readonly string[] = []) {
    this.current = deriveKey(secret);
    this.keys = [this.current, ...otherSecrets.map(deriveKey)];
  }

  /** How a value that is sealed under each key begins, the current key's first. */
  get prefixes(): string[] {
    return this.keys.map(({ id }) => `${FORMAT}.${id}.`);
  }

  seal(value: unknown, owner: string): string {
    const iv = randomBytes(IV_BYTES);
    const cipher = createCipheriv('aes-256-gcm', this.current.encryption, iv).setAAD(Buffer.from(owner));
    const sealed = Buffer.concat([
      iv,
      cipher.update(JSON.stringify(value)),
      cipher.final(),
      cipher.getAuthTag(),
    ]);
    return [
      FORMAT,
      this.current.id,
      Buffer.from(owner).toString('base64url'),
      sealed.toString('base64url'),
    ].join('.');
  }

  open<T>(text: string, owner: string): T {
    const [, keyId, , encoded = ''] = text.split('.');
    const key = this.keys.find(({ id }) => id === keyId);
    if (!key)
      throw new UnreadableSecretError(
        `The secrets of ${owner} were stored under another SYNCLINE_ENCRYPTION_KEY.`,
      );
    const sealed = Buffer.from(encoded, 'base64url');
    try {
      const decipher = createDecipheriv('aes-256-gcm', key.encryption, sealed.subarray(0, IV_BYTES));
      decipher.setAAD(Buffer.from(owner)).setAuthTag(sealed.subarray(-TAG_BYTES));
      return JSON.parse(
        Buffer.concat([decipher.update(sealed.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]).toString(),
      ) as T;
    } catch {
      throw new UnreadableSecretError(`The stored secrets of ${owner} are damaged.`);
    }
  }

  /** The same value for the same owner, under the current key. */
  reseal(text: string): string {
    const owner = Buffer.from(text.split('.')[2] ?? '', 'base64url').toString();
    return this.seal(this.open(text, owner), owner);
  }

  /** Equal for equal secrets, and useless without the key. */
  digest(secret: string): string {
    return digestUnder(this.current, secret);
  }

  /** Under every key, for checking what was made before a rotation. */
  digests(secret: string): string[] {
    return this.keys.map((key) => digestUnder(key, secret));
  }
}

function digestUnder(key: Key, secret: string): string {
  return createHmac('sha256', key.digest).update(secret).digest('base64url');
}
