import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { MAX_FILE_BYTES, tooLarge } from '../../connectors/files/limits.js';
import { codeOf, InputError, messageOf } from '../../core/errors.js';

export const STDIN = '-';

const CAUSES: Record<string, string> = {
  ENOENT: 'does not exist. Check the path.',
  EISDIR: 'is a folder. Name a file in it.',
  EACCES: 'may not be read. Check its permissions.',
};

export const nameOf = (path: string) => (path === STDIN ? 'Standard input' : path);

/** A file's or a pipe's bytes. Reading stops at the size limit, since a pipe may never end. */
export async function readInput(path: string): Promise<Buffer> {
  const refusal = (predicate: string) => new InputError(`${nameOf(path)} ${predicate}`);
  if (/^https?:\/\//i.test(path))
    throw refusal('is a URL. Download it first, or pipe it in and write - for it.');
  try {
    if (path !== STDIN && (await stat(path)).size > MAX_FILE_BYTES) throw refusal(tooLarge(MAX_FILE_BYTES));
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of (path === STDIN
      ? process.stdin
      : createReadStream(path)) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > MAX_FILE_BYTES) throw refusal(tooLarge(MAX_FILE_BYTES));
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw refusal(CAUSES[codeOf(error) ?? ''] ?? `cannot be read: ${messageOf(error)}`);
  }
}
