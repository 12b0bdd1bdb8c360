import type { Readable } from 'node:stream';
import type { FastifyRequest } from 'fastify';
import type { UploadedFile } from '../connectors/engine/provider.js';
import { MAX_FILE_BYTES, tooLarge } from '../connectors/files/limits.js';
import { Spool } from '../connectors/files/spool.js';
import type { App } from './dependencies.js';
import { ApiError } from './errors.js';

/** The routes of this scope read their bodies themselves, with `withUploadedFile`. */
export function takeFiles(app: App): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, _body, done) => done(null));
}

/** The file is gone once `work` has ended. */
export async function withUploadedFile<T>(
  { raw, headers, query }: Pick<FastifyRequest, 'raw' | 'headers'> & { query: { name?: string } },
  work: (file: UploadedFile) => Promise<T>,
): Promise<T> {
  const error = () =>
    new ApiError(413, 'PLATFORM.INPUT_INVALID', `The file ${tooLarge(MAX_FILE_BYTES)}`, {
      connection: 'close',
    });
  if (Number(headers['content-length']) > MAX_FILE_BYTES) throw error();
  const spool = await Spool.from((raw as Readable).iterator({ destroyOnReturn: false }), {
    maxBytes: MAX_FILE_BYTES,
    error,
  });
  try {
    return await work({
      spool,
      name: query.name,
      get bytes() {
        return spool.readSync();
      },
    });
  } finally {
    await spool.close();
  }
}
