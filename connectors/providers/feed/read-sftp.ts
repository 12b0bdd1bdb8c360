import { posix } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SFTPWrapper } from 'ssh2';
import { DAY, durationMs, SECOND } from '../../../core/duration.js';
import { stringifyJson } from '../../../core/json.js';
import { countOf } from '../../../core/parts.js';
import { ProviderError, RETRIES_BY_ITSELF } from '../../engine/errors.js';
import type { Page, PageRequest } from '../../engine/provider.js';
import { MAX_FILE_BYTES, tooLarge } from '../../files/limits.js';
import { Spool } from '../../files/spool.js';
import { isPacked } from '../../files/unpack.js';
import { fingerprintsIn } from '../../sftp/keys.js';
import { compareAge, findNewest, refuse, statFile, type RemoteFile } from '../../sftp/newest-file.js';
import { withSftp, type SftpAccess } from '../../sftp/session.js';
import { pageOf, parseDownload, unreadable, unreadPages } from './read-file.js';
import { credentialsSchema, type Settings } from './settings.js';

const SETTLE_MS = 30 * SECOND;

/** What one listing leaves for the next. */
interface Bookmark {
  url?: string;
  file?: RemoteFile;
  readAt?: number;
  rows?: number;
  /** As JSON. It tells whether the row is the same, and nothing of what it holds. */
  lastRowLength?: number;
  endsWithLineBreak?: boolean;
  recordsPath?: string;
  keyFields?: string[];
}

export async function readSftpFile(request: PageRequest<Settings>): Promise<Page> {
  const { settings, full, now = Date.now() } = request;
  const last = lastRead(request);
  const pattern = decodeURIComponent(new URL(settings.url ?? '').pathname).replace(/^\/~\//, '');

  const { newest, bytes } = await withSftp(accessOf(request), async (sftp) => {
    const found = await findNewest(sftp, pattern, settings.done_suffix);
    if (!found || isOlder(found, last)) return { newest: found };
    // Size and time can stay the same while the content changes, so they are trusted for a day.
    const isKnown = !full && areAlike(found, last.file) && now - (last.readAt ?? 0) < DAY;
    return { newest: found, bytes: isKnown ? undefined : await downloadWhole(sftp, found, request) };
  });
  const passedOver = newest && isOlder(newest, last) ? describeOlder(newest, last) : undefined;
  // Without a bookmark the mirror is owed a reading, so what it holds will not do.
  const file = bytes ? newest : request.bookmark && last.file;
  if (!file)
    throw passedOver
      ? notYet(passedOver)
      : notYet(`The SFTP server has no file ${pattern}.`, 'If it should be there, correct settings.url.');

  const { stale_after: staleAfter = '3d' } = settings;
  const stale = `The newest file, ${file.path}, is from ${new Date(file.modifiedAt).toISOString().slice(0, 10)}, over ${staleAfter} ago. Check that the export still runs, or raise settings.stale_after.`;
  const warnings = now - file.modifiedAt > durationMs(staleAfter) ? [stale] : [];
  if (passedOver) warnings.push(passedOver);
  if (!bytes) return { rows: [], next: null, partial: true, warnings };

  // An archive or a PGP message shows by itself that it is whole, and a mark says so.
  const isVouchedFor = isPacked(bytes) || settings.done_suffix !== undefined;
  const name = posix.basename(file.path);
  const parsed = await parseDownload(request, bytes, {
    name,
    recordsPath: settings.records_path ?? last.recordsPath,
  });
  const page = pageOf(parsed);
  const { endsWithLineBreak, recordsPath, keyFields } = parsed;
  const bookmark = {
    url: settings.url,
    file,
    readAt: now,
    rows: countOf(page),
    lastRowLength: stringifyJson(parsed.parts?.last ?? parsed.records.at(-1) ?? null).length,
    endsWithLineBreak,
    recordsPath,
    keyFields: last.keyFields ?? keyFields,
  };
  const doubt = doubtAbout(bookmark, isVouchedFor ? {} : last) ?? unreadPages(parsed, settings);
  if (doubt) {
    await page.parts?.close();
    throw unreadable(`${name} ${doubt}. Export the whole list again.`);
  }
  return {
    ...page,
    keyFields: bookmark.keyFields,
    warnings: [...warnings, ...parsed.warnings],
    bookmark: JSON.stringify(bookmark),
  };
}

/** A new configuration finds the records anew. But at the same URL, an older or cut-off file is still one. */
function lastRead({ bookmark, droppedBookmark = '{}', settings }: PageRequest<Settings>): Bookmark {
  const last = JSON.parse(bookmark ?? droppedBookmark) as Bookmark;
  if (bookmark) return last;
  return last.url === settings.url
    ? { ...last, readAt: 0, recordsPath: undefined, keyFields: undefined }
    : {};
}

/** When the latest file is cleared away or a backup is restored, an earlier one must not undo its changes. */
const isOlder = (file: RemoteFile, last: Bookmark) => last.file && compareAge(file, last.file) < 0;

function describeOlder({ path }: RemoteFile, { file }: Bookmark): string {
  return path === file?.path
    ? `${path} has an earlier time than when it was last read, so it was passed over. If it is the right one, give it the present time.`
    : `${path} was passed over, since it is older than ${file?.path}, which was read last. If it is the right one, change settings.url, such as to its name.`;
}

function accessOf({ api, settings }: PageRequest<Settings>): SftpAccess {
  const { hostname, port, username } = new URL(settings.url ?? '');
  const { password, private_key: privateKey, passphrase } = credentialsSchema.parse(api.credentials);
  return {
    connect: () => api.connect(hostname, Number(port || 22)),
    username: decodeURIComponent(username),
    password,
    privateKey,
    passphrase,
    pins: fingerprintsIn(settings.host_key ?? ''),
    allowsLegacy: settings.allow_legacy_ssh,
    signal: api.signal,
  };
}

const areAlike = (a: RemoteFile, b: RemoteFile | undefined) =>
  a.path === b?.path && a.size === b.size && a.modifiedAt === b.modifiedAt;

const notYet = (reason: string, advice = '') =>
  new ProviderError({ kind: 'not_ready', reason, action: `${RETRIES_BY_ITSELF} ${advice}`.trim() });

/** A file is listed while it is still being written. So it must stand still for a while before, and all through. */
async function downloadWhole(
  sftp: SFTPWrapper,
  file: RemoteFile,
  { api, settings }: PageRequest<Settings>,
): Promise<Spool> {
  const { done_suffix: doneSuffix, settle_time: settleTime } = settings;
  const unfinished = notYet(`${file.path} is still being written.`);
  const error = () =>
    new ProviderError({
      kind: 'rejected',
      reason: `${file.path} ${tooLarge(MAX_FILE_BYTES)}`,
      action: 'Then sync again.',
    });
  if (file.size > MAX_FILE_BYTES) throw error();
  if (doneSuffix) {
    // The mark of an earlier file of the same name does not count.
    const mark = await statFile(sftp, file.path + doneSuffix);
    if (!mark || mark.modifiedAt < file.modifiedAt)
      throw notYet(`${file.path} is not yet marked by a new ${file.path}${doneSuffix}.`);
  } else {
    // The server's clock may be wrong, so even an old file is watched for a moment, or as long as the user asks.
    const left = settleTime ? durationMs(settleTime) : SETTLE_MS - Math.max(0, Date.now() - file.modifiedAt);
    await sleep(Math.max(left, SECOND), undefined, { signal: api.signal });
    if (!areAlike(file, await statFile(sftp, file.path))) throw unfinished;
  }
  // One read at a time, since some servers fail on parallel ones.
  const bytes = await Spool.from(sftp.createReadStream(file.path), { maxBytes: MAX_FILE_BYTES, error }).catch(
    (failure: unknown) => refuse(file.path, failure),
  );
  const after = await statFile(sftp, file.path).catch(() => undefined);
  // Some servers delete a file once it has been fetched.
  if (bytes.size === file.size && areAlike(file, after ?? file)) return bytes;
  await bytes.close();
  throw unfinished;
}

/** An upload that broke off stands as still as one that is done. */
function doubtAbout(
  { rows = 0, lastRowLength, endsWithLineBreak }: Bookmark,
  last: Bookmark,
): string | undefined {
  if (rows === 0) return 'has no rows';
  // Another program may save the same list without that break.
  const endsAsBefore = rows === last.rows && lastRowLength === last.lastRowLength;
  if (last.endsWithLineBreak && endsWithLineBreak === false && rows <= (last.rows ?? 0) && !endsAsBefore)
    return 'ends without the line break that the last file had, so it was probably cut off. If it is whole, it needs that break, or settings.done_suffix';
  return undefined;
}
