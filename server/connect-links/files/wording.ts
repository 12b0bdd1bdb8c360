/**
 * The readers of files speak English, and of settings and commands. This finds the notice for what they say. Any message
 * that it does not know gets a general one, so none reaches a visitor as it is.
 */
import type { Problem } from '../../../core/integrations/problems.js';
import type { Notice, NoticeCode } from '../../../core/link-states.js';

/** A pattern's named groups become the notice's values. The first that fits counts. */
type Patterns = [RegExp, NoticeCode][];

const REFUSALS: Patterns = [
  [/over the limit|more memory|was not read within/, 'file_too_large'],
  [/is encrypted with PGP/, 'pgp_uploaded'],
  [/is not encrypted to this feed's PGP key/, 'pgp_other_key'],
  [/several PGP messages|without an integrity check|is signed with PGP/, 'pgp_unusable'],
  [/password-protected|protected by a password/, 'file_locked'],
  [/is not valid UTF-8/, 'file_bad_encoding'],
  [/has one line and no records/, 'file_empty'],
  [/cut.off|interrupted copy|says that /, 'file_cut_off'],
  [/(?:cells|quote) in row (?<row>\d+)/, 'file_bad_row'],
  [/is empty|empty (sheets|archive)|only blank rows|no rows|no records/, 'file_empty'],
  [/holds several files/, 'file_several_files'],
  [/is a PDF|is HTML|is not text|office document/, 'file_wrong_kind'],
];

const WARNINGS: Patterns = [
  [/seems to end with a total in row (?<row>\d+)/, 'total_kept'],
  [/seems to end with a trailer in row (?<row>\d+)/, 'trailer_kept'],
  [/units or more headings in row (?<row>\d+).* to (?<rows>\d+-\d+)/, 'units_row'],
  [/has formulas in the column "(?<column>.*)" that were probably never/s, 'formulas_uncalculated'],
  [/is not UTF-8/, 'encoding_guessed'],
  [/row (?<row>\d+) was taken/, 'header_guessed'],
  [/more than one column "(?<column>.*)"\. Column/s, 'column_twice'],
  [/cells in row (?<row>\d+).*read as empty/, 'short_rows'],
  [
    /(?:formulas without a result|errors such as).* of the column "(?<column>.*)", read as/s,
    'formula_errors',
  ],
  [/^The newest file, .* is from (?<day>\d{4}-\d\d-\d\d)/s, 'old_file'],
];

const SFTP_FAULTS: Patterns = [
  [/SYNCLINE_ALLOW_HOSTS/, 'sftp_private'],
  [/^The SFTP server has no (file|folder)|is a folder\./, 'sftp_no_file'],
  [/^The SFTP user may not read/, 'sftp_forbidden'],
  [/is still being written|is not yet marked/, 'sftp_unfinished'],
  [/^The SFTP server offers only outdated/, 'sftp_outdated'],
  [/^The SFTP server (cannot be reached|failed)/, 'sftp_unreachable'],
];

function noticeBy(patterns: Patterns, message: string): Notice | undefined {
  for (const [pattern, code] of patterns) {
    const match = pattern.exec(message);
    if (match) return { code, values: { ...match.groups } };
  }
  return undefined;
}

export function noticeOfRefusal(message: string): Notice {
  const [, sheets] = /(?:has several sheets|has no sheet ".*")\. Set \S+ to (.*)\.$/s.exec(message) ?? [];
  if (sheets === undefined) return noticeBy(REFUSALS, message) ?? { code: 'file_unreadable' };
  const names = [...sheets.matchAll(/"(.*?)"(?= or |$)/gs)].map(([, name = '']) => name);
  return { code: 'file_several_sheets', values: { sheets: names } };
}

export const noticeOfWarning = (message: string): Notice =>
  noticeBy(WARNINGS, message) ?? { code: 'file_odd' };

export function noticeOfSftp({ kind, reason, action }: Problem): Notice {
  if (kind === 'credentials') return { code: 'sftp_refused' };
  return noticeBy(SFTP_FAULTS, `${reason} ${action}`) ?? noticeOfRefusal(reason);
}
