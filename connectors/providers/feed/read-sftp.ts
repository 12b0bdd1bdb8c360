import { posix } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SFTPWrapper } from 'ssh2';
import { DAY, durationMs, SECOND } from '../../../core/duration.js';
import { countOf } from '../../../core/parts.js';
import { ProviderError, RETRIES_BY_ITSELF } from '../../engine/errors.js';
import type { Page, PageRequest } from '../../engine/provider.js';
import { MAX_FILE_BYTES, tooLarge } from '../../files/limits.js';
import { Spool } from '../../files/spool.js';
import { fingerprintsIn } from '../../sftp/keys.js';
import { compareAge, findNewest, refuse, statFile, type RemoteFile } from '../../sftp/newest-file.js';
import { withSftp, type SftpAccess } from '../../sftp/session.js';
import { pageOf, parseDownload, unreadable, unreadPages } from './read-file.js';
import { credentialsSchema, type Settings } from './settings.js';

/** What one listing leaves for the next. */
interface Bookmark {
  file?: RemoteFile;
  readAt?: number;
  rows?: number;
  endsWithLineBreak?: boolean;
  recordsPath?: string;
  keyFields?: string[];
}

export async function readSftpFile(request: PageRequest<Settings>): Promise<Page> {
  const { settings, full, now = Date.now() } = request;
  const last = JSON.parse(request.bookmark ?? '{}') as Bookmark;
  const pattern = decodeURIComponent(new URL(settings.url ?? '').pathname).replace(/^\/~\//, '');

  const { file, bytes } = await withSftp(accessOf(request), async (sftp) => {
    const newest = await findNewest(sftp, pattern, settings.done_suffix);
    // When the latest file is cleared away, an earlier one must not undo its changes.
    if (!newest || (last.file && newest.path !== last.file.path && compareAge(newest, last.file) < 0))
      return { file: last.file };
    // Size and time can stay the same while the content changes, so they are trusted for a day.
    const isKnown = !full && areAlike(newest, last.file) && now - (last.readAt ?? 0) < DAY;
    return { file: newest, bytes: isKnown ? undefined : await downloadWhole(sftp, newest, request) };
  });
  if (!file)
    throw notYet(`The SFTP server has no file ${pattern}.`, 'If it should be there, correct settings.url.');

  const { stale_after: staleAfter = '3d' } = settings;
  const stale = `The newest file, ${file.path}, is from ${new Date(file.modifiedAt).toISOString().slice(0, 10)}, over ${staleAfter} ago. Check that the export still runs, or raise settings.stale_after.`;
  const warnings = now - file.modifiedAt > durationMs(staleAfter) ? [stale] : [];
  if (!bytes) return { rows: [], next: null, partial: true, warnings };

  const name = posix.basename(file.path);
  const parsed = await parseDownload(request, bytes, {
    name,
    recordsPath: settings.records_path ?? last.recordsPath,
  });
  const page = pageOf(parsed);
  const { endsWithLineBreak, recordsPath, keyFields } = parsed;
  const bookmark = {
    file,
    readAt: now,
    rows: countOf(page),
    endsWithLineBreak,
    recordsPath,
    keyFields: last.keyFields ?? keyFields,
  };
  const doubt = doubtAbout(bookmark, last) ?? unreadPages(parsed, settings);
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
  const { done_suffix: doneSuffix, settle_time: settleTime = '30s' } = settings;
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
    // The server's clock may be wrong either way, so even an old file is watched for a moment.
    const left = durationMs(settleTime) - Math.max(0, Date.now() - file.modifiedAt);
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
function doubtAbout({ rows = 0, endsWithLineBreak }: Bookmark, last: Bookmark): string | undefined {
  if (rows === 0) return 'has no rows';
  if (last.endsWithLineBreak && endsWithLineBreak === false && rows <= (last.rows ?? 0))
    return 'ends without the line break that the last file had, so it was probably cut off';
  return undefined;
}
