import type { HttpClient } from '../../../connectors/http/client.js';
import { FULL_SIZE_FILES, MIB } from '../../../core/apply/settings.js';
import type { Upload } from '../../../core/apply/unified-application.js';
import { SECOND } from '../../../core/duration.js';
import { InputError, messageOf } from '../../../core/errors.js';
import type { FileAnswer } from '../../../core/forms/model.js';

const ANY_BYTES = 'application/octet-stream';

/** Gives the files of one request their bytes. A `data_url` is fetched now, since it may not last until a retry. */
export function uploadReader(http: HttpClient, maxFileBytes: number) {
  const maxTotal = FULL_SIZE_FILES * maxFileBytes;
  let total = 0;

  async function download(url: string) {
    if (!/^https?:\/\//i.test(url)) throw new Error('It is not an http:// or https:// URL');
    const response = await http.send({
      url,
      redirects: 'any',
      maxBytes: maxFileBytes,
      timeoutMs: 30 * SECOND,
    });
    if (response.status !== 200) throw new Error(`It answered HTTP ${response.status}`);
    total += response.body.length;
    if (total > maxTotal) throw new Error(`The files are over ${maxTotal / MIB} MiB together`);
    return response;
  }

  return async ({ name, content_type, data, data_url }: Upload, field: string): Promise<FileAnswer> => {
    if (data != null && data_url == null) return { name, content_type: content_type ?? ANY_BYTES, data };
    if (data != null || data_url == null) throw new InputError(`${field}: Give either data or data_url.`);
    const { headers, body } = await download(data_url).catch((error: unknown) => {
      const cause = messageOf(error).replace(/\.$/, '');
      throw new InputError(
        `${field}.data_url cannot be fetched. ${cause}. Correct it, or send the file as data.`,
      );
    });
    const servedAs = headers['content-type']?.split(';')[0];
    return { name, content_type: content_type ?? servedAs ?? ANY_BYTES, data: body.toString('base64') };
  };
}
