import { createCipheriv, createHash, randomBytes, randomUUID } from 'node:crypto';
import { close, open, read, readSync, unlink, writeFile } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const MOST_IN_MEMORY = 256 * 2 ** 10;
const CHUNK = 64 * 2 ** 10;
const BLOCK = 16;

export interface SpoolFile {
  fd: number;
  key: Buffer;
}

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/**
 * Bytes that can be read again and again, without being held in memory. They may hold what must not be stored, so
 * their file has no name and is encrypted, with a key that is only in memory. Nothing outlasts the process.
 */
export class Spool {
  private isClosed = false;

  constructor(
    readonly content: Buffer | SpoolFile,
    readonly size: number,
  ) {}

  static of(bytes: Uint8Array): Spool {
    return new Spool(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), bytes.length);
  }

  /** The caller must close it. */
  static async from(chunks: Chunks, limit?: { maxBytes: number; error: () => Error }): Promise<Spool> {
    const key = randomBytes(32);
    const cipher = cipherAt(key, 0);
    let [held, size, written]: [Uint8Array[], number, number] = [[], 0, 0];
    let fd: number | undefined;
    async function flush(): Promise<number> {
      fd ??= await openUnnamed();
      await promisify(writeFile)(fd, cipher.update(Buffer.concat(held)));
      [held, written] = [[], size];
      return fd;
    }
    try {
      for await (const chunk of chunks) {
        size += chunk.length;
        if (limit && size > limit.maxBytes) throw limit.error();
        held.push(chunk);
        if (size - written > MOST_IN_MEMORY) await flush();
      }
      return new Spool(fd === undefined ? Buffer.concat(held) : { fd: await flush(), key }, size);
    } catch (error) {
      if (fd !== undefined) await promisify(close)(fd);
      throw error;
    }
  }

  get isSmall(): boolean {
    return this.size <= MOST_IN_MEMORY;
  }

  async read(start: number, end: number): Promise<Buffer> {
    const { content } = this;
    if (Buffer.isBuffer(content)) return content.subarray(start, end);
    const bytes = this.room(start, end);
    await promisify(read)(content.fd, bytes, 0, bytes.length, start);
    return cipherAt(content.key, start).update(bytes);
  }

  readSync(start = 0, end = this.size): Buffer {
    const { content } = this;
    if (Buffer.isBuffer(content)) return content.subarray(start, end);
    const bytes = this.room(start, end);
    readSync(content.fd, bytes, 0, bytes.length, start);
    return cipherAt(content.key, start).update(bytes);
  }

  async *chunks(start = 0, end = this.size): AsyncGenerator<Buffer> {
    for (let at = start; at < Math.min(end, this.size); at += CHUNK)
      yield await this.read(at, Math.min(at + CHUNK, end));
  }

  async digest(): Promise<string> {
    const hash = createHash('sha256');
    for await (const chunk of this.chunks()) hash.update(chunk);
    return hash.digest('base64url');
  }

  async close(): Promise<void> {
    if (this.isClosed || Buffer.isBuffer(this.content)) return;
    this.isClosed = true;
    await promisify(close)(this.content.fd);
  }

  private room(start: number, end: number): Buffer {
    // Its descriptor may be another file's by now.
    if (this.isClosed) throw new Error('The spool is closed.');
    return Buffer.alloc(Math.max(0, Math.min(end, this.size) - start));
  }
}

/** In counter mode, any place can be reached directly, and encrypting again decrypts. */
function cipherAt(key: Buffer, position: number) {
  const counter = Buffer.alloc(BLOCK);
  counter.writeUIntBE(Math.floor(position / BLOCK), BLOCK - 6, 6);
  const cipher = createCipheriv('aes-256-ctr', key, counter);
  cipher.update(Buffer.alloc(position % BLOCK));
  return cipher;
}

async function openUnnamed(): Promise<number> {
  const path = join(tmpdir(), `syncline-${randomUUID()}`);
  const fd = await promisify(open)(path, 'wx+', 0o600);
  await promisify(unlink)(path);
  return fd;
}
