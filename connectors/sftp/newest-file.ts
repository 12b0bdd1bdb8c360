import { posix } from 'node:path';
import { promisify } from 'node:util';
import type { SFTPWrapper } from 'ssh2';
import { ProviderError } from '../engine/errors.js';

export interface RemoteFile {
  path: string;
  size: number;
  /** In epoch milliseconds, by the server's clock. */
  modifiedAt: number;
}

/** What upload programs call a file until it is whole. */
const UNFINISHED = /^[.~]|\.(part|partial|filepart|tmp|temp|uploading|crdownload|writing)$/i;
/** What senders put beside an export: marks, checksums and signatures. */
const COMPANION = /\.(done|ok|ready|trg|trigger|md5|sha\d*|sig)$/i;
const MONTH = '(?<![a-z])(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';
const DAY_AND_MONTH = new RegExp(
  String.raw`(?<!\d)(\d\d?[-_. ]\d\d?|\d\d?[-_. ]?${MONTH}|${MONTH}[-_. ]?\d\d?)[-_. ]?$`,
  'i',
);
const DATED = /(?<!\d)20\d\d[-_.]?(0[1-9]|1[0-2])[-_.]?(0[1-9]|[12]\d|3[01])([-_.T ]?\d\d){0,3}/;
const [NO_SUCH_FILE, PERMISSION_DENIED] = [2, 3];

const statusOf = (error: unknown) => (error as { code?: unknown }).code;

/** Undefined if it is not there. */
export async function statFile(sftp: SFTPWrapper, path: string): Promise<RemoteFile | undefined> {
  const stats = await promisify(sftp.stat.bind(sftp))(path).catch((error: unknown) => {
    if (statusOf(error) !== NO_SUCH_FILE) refuse(path, error);
  });
  if (stats?.isDirectory())
    throw wrongPath(`${path} is a folder. Add the file's name, such as ${posix.join(path, 'staff_*.csv')}.`);
  return stats ? { path, size: stats.size, modifiedAt: stats.mtime * 1000 } : undefined;
}

const wrongPath = (reason: string) =>
  new ProviderError({ kind: 'setup', reason, action: 'Correct settings.url, or the rights on the server.' });

export function refuse(path: string, error: unknown): never {
  if (statusOf(error) === PERMISSION_DENIED) throw wrongPath(`The SFTP user may not read ${path}.`);
  throw error;
}

function dateIn(name: string): string | undefined {
  const date = DATED.exec(name);
  // In `02-01-2027_0915`, a time follows the year.
  const isYearLast = /^\d{4}\D/.test(date?.[0] ?? '') && DAY_AND_MONTH.test(name.slice(0, date?.index));
  return isYearLast ? undefined : date?.[0].replace(/\D/g, '').padEnd(14, '0');
}

/** By the dates in their names where those begin with the year, since an old file may be sent again. Otherwise by time. */
export function compareAge(a: RemoteFile, b: RemoteFile): number {
  const [first, second] = [a, b].map(({ path }) => dateIn(posix.basename(path)));
  return (
    (first && second && first.localeCompare(second)) ||
    a.modifiedAt - b.modifiedAt ||
    a.path.localeCompare(b.path, 'en', { numeric: true })
  );
}

/** The newest file whose name fits, where `*` is any text. Each such file is the whole list. */
export async function findNewest(
  sftp: SFTPWrapper,
  pattern: string,
  doneSuffix?: string,
): Promise<RemoteFile | undefined> {
  const { dir: folder, base } = posix.parse(pattern);
  if (!base.includes('*')) return statFile(sftp, pattern);
  const entries = await promisify(sftp.readdir.bind(sftp))(folder || '.').catch((error: unknown) => {
    if (statusOf(error) === NO_SUCH_FILE)
      throw wrongPath(
        `The SFTP server has no folder ${folder}. For one in the user's home, begin the path with /~/.`,
      );
    return refuse(folder || '.', error);
  });
  const files = entries
    .filter(({ filename: name, attrs }) => fits(name, base) && !UNFINISHED.test(name) && !attrs.isDirectory())
    .filter(({ filename: name }) => !doneSuffix || !name.endsWith(doneSuffix))
    .filter(({ filename: name }) => !COMPANION.test(name) || COMPANION.test(base))
    .map(({ filename, attrs }) => ({
      path: posix.join(folder, filename),
      size: attrs.size,
      modifiedAt: attrs.mtime * 1000,
    }));
  const newest = files.sort(compareAge).at(-1);
  // A listing describes a link, and not its target.
  return newest && statFile(sftp, newest.path);
}

/** Not by a regular expression, which a pattern of many stars could keep busy. */
function fits(name: string, pattern: string): boolean {
  const [start = '', ...pieces] = pattern.split('*');
  const end = pieces.pop() ?? '';
  let at = start.length;
  for (const piece of pieces) {
    if (!name.includes(piece, at)) return false;
    at = name.indexOf(piece, at) + piece.length;
  }
  return name.startsWith(start) && name.endsWith(end) && at <= name.length - end.length;
}
