import { pipeline, type Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { Spool } from '../files/spool.js';

export class BodyTooLargeError extends Error {
  override name = 'BodyTooLargeError';

  constructor(maxBytes: number) {
    super(`The response is larger than the limit of ${Math.round(maxBytes / 2 ** 20)} MiB`);
  }
}

const DECODERS = new Map<string, () => Transform>([
  ['gzip', createUnzip],
  ['x-gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
]);

function decoded(body: Readable, contentEncoding: string | undefined): AsyncIterable<Buffer> {
  const decoder = DECODERS.get(contentEncoding?.toLowerCase() ?? '')?.();
  // A failure anywhere in the pipeline destroys the decoder with it, and so reaches whoever reads that.
  return decoder ? pipeline(body, decoder, () => {}) : body;
}

export function spoolBody(
  body: Readable,
  contentEncoding: string | undefined,
  maxBytes: number,
): Promise<Spool> {
  return Spool.from(decoded(body, contentEncoding), {
    maxBytes,
    error: () => new BodyTooLargeError(maxBytes),
  });
}

/** The limit counts bytes after decompression. */
export async function readBody(
  body: Readable,
  contentEncoding: string | undefined,
  maxBytes: number,
): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of decoded(body, contentEncoding)) {
    size += chunk.length;
    if (size > maxBytes) throw new BodyTooLargeError(maxBytes);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, size);
}
