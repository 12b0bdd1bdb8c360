/** What the server tells a connect page. The page has a screen for each state, and a sentence for each code. */

/** Nothing more can be done with the link. */
export const CLOSED_STATES = [
  'unknown',
  'incomplete',
  'expired',
  'exhausted',
  'superseded',
  'withdrawn',
  'nothing_to_do',
  'stale_sign_in',
  'finished',
] as const;
export type ClosedState = (typeof CLOSED_STATES)[number];

export const OPEN_STATES = [
  'connect',
  'refused',
  'share',
  'upload',
  'syncing',
  'failing',
  'paused',
  'held',
  'choose_jobs',
  'connected',
] as const;
export type OpenState = (typeof OPEN_STATES)[number];

/** In place of a link's id, for a visitor who comes back from a consent that is used or expired. */
export const STALE_SIGN_IN = 'sign-in';

type RequestCode = 'closed' | 'stale' | 'unexpected' | 'too_many_tries' | 'entry_invalid' | 'busy';

type ProviderCode =
  | 'refused'
  | 'forbidden'
  | 'not_found'
  | 'no_answer'
  | 'unreachable'
  | 'provider_failing'
  | 'rate_limited'
  | 'other_account'
  | 'account_unchecked'
  | 'sync_retries'
  | 'sync_refused'
  | 'sync_stopped';

type SftpCode =
  | 'sftp_private'
  | 'sftp_refused'
  | 'sftp_no_file'
  | 'sftp_forbidden'
  | 'sftp_unfinished'
  | 'sftp_outdated'
  | 'sftp_unreachable';

type UnreadableFileCode =
  | 'file_empty'
  | 'file_cut_off'
  | 'file_too_large'
  | 'file_locked'
  | 'pgp_uploaded'
  | 'pgp_other_key'
  | 'pgp_unusable'
  | 'file_wrong_kind'
  | 'file_bad_row'
  | 'file_bad_encoding'
  | 'file_several_sheets'
  | 'file_several_files'
  | 'file_unreadable'
  | 'file_failed';

/** A file cannot be accepted with one of these. */
type ObstacleCode = 'key_undecided' | 'key_missing' | 'key_needed' | 'key_not_stored' | 'nobody_shared';

type WarningCode =
  | 'key_counts_rows'
  | 'key_changed'
  | 'key_zeros'
  | 'no_key'
  | 'key_repeated'
  | 'key_blank'
  | 'other_person'
  | 'column_missing'
  | 'nothing_mapped'
  | 'total_left_out'
  | 'total_kept'
  | 'trailer_left_out'
  | 'trailer_kept'
  | 'units_row'
  | 'encoding_guessed'
  | 'header_guessed'
  | 'column_twice'
  | 'short_rows'
  | 'formula_errors'
  | 'formulas_uncalculated'
  | 'old_file'
  | 'file_odd'
  | 'dates_ambiguous'
  | 'numbers_ambiguous'
  | 'words_unknown'
  | 'cells_unreadable'
  | 'managers_unknown'
  | 'removals_wait';

export type NoticeCode =
  RequestCode | ProviderCode | SftpCode | UnreadableFileCode | ObstacleCode | WarningCode;

export interface Notice {
  code: NoticeCode;
  /** The page translates `field`, `lists` and `input`. It shows the others as they are. */
  values?: Record<string, string | number | string[]>;
}
