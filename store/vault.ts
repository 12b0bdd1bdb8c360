import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes } from 'node:crypto';

const FORMAT = 'v1';
const IV_BYTES = 12;
const TAG_BYTES = 16;

export class UnreadableSecretError extends Error {
  override name = 'UnreadableSecretError';
}

/**
 * Encrypts secrets at rest with AES-256-GCM, as `v1.<key id>.<iv, ciphertext and tag>`.
 * `owner` is authenticated with the value, so a sealed value copied to another row does not open.
 */
export class Vault {
  private readonly key: Buffer;
  private readonly digestKey: Buffer;
  private readonly keyId: string;

  constructor(secret: string) {
    const derive = (purpose: string, bytes: number) =>
      Buffer.from(hkdfSync('sha256', secret, 'syncline', purpose, bytes));
    this.key = derive('encryption', 32);
    this.digestKey = derive('digest', 32);
    this.keyId = derive('key id', 4).toString('hex');
  }

  seal(value: unknown, owner: string): string {
    const iv = randomBytes(IV_BYTES);
    const cipher = createCipheriv('aes-256-gcm', this.key, iv).setAAD(Buffer.from(owner));
    const sealed = Buffer.concat([
      iv,
      cipher.update(JSON.stringify(value)),
      cipher.final(),
      cipher.getAuthTag(),
    ]);
    return `${FORMAT}.${this.keyId}.${sealed.toString('base64url')}`;
  }

  open<T>(text: string, owner: string): T {
    const [, keyId, encoded = ''] = text.split('.');
    if (keyId !== this.keyId)
      throw new UnreadableSecretError(
        `The secrets of ${owner} were stored under another SYNCLINE_ENCRYPTION_KEY.`,
      );
    const sealed = Buffer.from(encoded, 'base64url');
    try {
      const decipher = createDecipheriv('aes-256-gcm', this.key, sealed.subarray(0, IV_BYTES));
      decipher.setAAD(Buffer.from(owner)).setAuthTag(sealed.subarray(-TAG_BYTES));
      return JSON.parse(
        Buffer.concat([decipher.update(sealed.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]).toString(),
      ) as T;
    } catch {
      throw new UnreadableSecretError(`The stored secrets of ${owner} are damaged.`);
    }
  }

  /** Equal for equal secrets, and useless without the key. */
  digest(secret: string): string {
    return createHmac('sha256', this.digestKey).update(secret).digest('base64url');
  }
}
