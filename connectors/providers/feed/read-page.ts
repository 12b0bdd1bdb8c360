import { MINUTE } from '../../../core/duration.js';
import { InputError } from '../../../core/errors.js';
import { ProviderError, RETRIES_BY_ITSELF } from '../../engine/errors.js';
import type { Page, PageRequest, UploadedFile } from '../../engine/provider.js';
import { continuationOf, signOfMore } from '../../files/continuation.js';
import { openRecordFile } from '../../files/open-file.js';
import { isTable, type ReadOptions } from '../../files/options.js';
import type { RecordFile } from '../../files/read-records.js';
import type { HttpResponse } from '../../http/client.js';
import { firstPosition, turnPage, type Position } from './paging.js';
import { MAX_FEED_BYTES, readOptionsOf, type Settings } from './settings.js';
import { conditionsOf, validatorsAfter, type Validators } from './validators.js';

/** What one listing leaves for the next. */
interface Bookmark extends Validators {
  /** Kept, so that an error document with some other list in it is not taken for the feed. */
  recordsPath?: string;
  /** Kept, so that a format's own key cannot vanish unnoticed. */
  keyFields?: string[];
}

export async function readFeedPage(request: PageRequest<Settings>): Promise<Page> {
  const { api, settings, cursor, full, now = Date.now() } = request;
  const last = JSON.parse(request.bookmark ?? '{}') as Bookmark;
  const at = cursor === null ? firstPosition(settings) : (JSON.parse(cursor) as Position);
  const conditions = full || cursor !== null ? {} : conditionsOf(last, now);
  const endStatuses = statusesPastTheEnd(settings, at);
  const response = await api.read(
    {
      path: at.url,
      headers: { accept: '*/*', ...conditions },
      redirects: 'any',
      maxBytes: MAX_FEED_BYTES,
      timeoutMs: 5 * MINUTE,
      expects: endStatuses,
    },
    (whole) => whole,
  );
  if (response.status === 304 && Object.keys(conditions).length > 0)
    return { rows: [], next: null, partial: true };

  const file: RecordFile = endStatuses.includes(response.status)
    ? { records: [], format: 'json', warnings: [] }
    : await readBody(request, response, {
        ...readOptionsOf(settings),
        name: 'The feed',
        contentType: `${new URL(settings.url ?? at.url).pathname};${response.headers['content-type']}`,
        recordsPath: settings.records_path ?? at.recordsPath ?? last.recordsPath,
        mayBeEmpty: cursor !== null && !at.isPromised,
      });
  const { records, next } = turnPage(settings, at, file, response);
  const isPaged = cursor !== null || next !== undefined;
  const bookmark: Bookmark = {
    // That the first page is unchanged says nothing of the others.
    ...(!isPaged && validatorsAfter(last, response, now)),
    recordsPath: at.records + records.length > 0 ? (at.recordsPath ?? file.recordsPath) : last.recordsPath,
    keyFields: last.keyFields ?? file.keyFields,
  };
  return {
    ...pageOf(file),
    rows: records,
    keyFields: bookmark.keyFields,
    next: next ? JSON.stringify(next) : null,
    bookmark: JSON.stringify(bookmark),
  };
}

/** A 400 may as well mean a wrong parameter, so it is an end only once a stated total has been read. */
function statusesPastTheEnd({ paging }: Settings, { pages, isPromised, total }: Position): number[] {
  if (pages === 0 || isPromised || !paging) return [];
  return total === undefined ? [404, 416] : [400, 404, 416, 422];
}

async function readBody(
  { api }: PageRequest<Settings>,
  { status, headers, body }: HttpResponse,
  options: ReadOptions,
): Promise<RecordFile> {
  try {
    // A range of records is paging, and is judged as that.
    if (status === 206 && !/^(?!bytes)\S* ?\d+-\d+\/\d+$/.test(headers['content-range'] ?? ''))
      throw new InputError('The feed came only in part (HTTP 206). Take out any Range header.');
    return await openRecordFile(body, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new ProviderError({
      kind: 'bad_response',
      reason: api.redact(error.message),
      action: RETRIES_BY_ITSELF,
    });
  }
}

export async function readUpload(
  { bytes, name = '', contentType }: UploadedFile,
  settings: Settings,
): Promise<Page> {
  const file = await openRecordFile(bytes, {
    ...readOptionsOf(settings),
    contentType: `${name};${contentType}`,
  });
  const sign = signOfMore(continuationOf(file.envelope ?? {}, file.recordsPath), {
    records: file.records.length,
    pages: 1,
  });
  if (sign && settings.paging?.type !== 'none')
    throw new InputError(
      `The file says that ${sign}. Upload the whole list, or set settings.paging to "none" if this is it.`,
    );
  return pageOf(file);
}

function pageOf({ records, format, keyFields, warnings }: RecordFile): Page {
  return { rows: records, next: null, isTable: isTable(format), keyFields, warnings };
}
