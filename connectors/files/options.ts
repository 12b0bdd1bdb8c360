import type { Misreadings } from '../../core/changes/former-reading.js';
import { InputError } from '../../core/errors.js';
import type { JsonObject } from '../../core/json.js';
import { MAX_FILE_BYTES, tooLarge } from './limits.js';
import { Spool } from './spool.js';

export const FILE_FORMATS = ['json', 'jsonl', 'csv', 'xml', 'xlsx'] as const;
export type FileFormat = (typeof FILE_FORMATS)[number];

/** A table's field names are column headers, whose case and padding mean nothing. */
export const isTable = (format: FileFormat) => format === 'csv' || format === 'xlsx';

/** What a user can set where detection fails or guesses wrong. */
export interface FileSettings {
  format?: FileFormat;
  /** The dotted path of the records in a JSON or XML document; `.` for the document itself. */
  recordsPath?: string;
  encoding?: string;
  /** One character, or `tab`. */
  delimiter?: string;
  /** The number of a table's header row, from 1. */
  headerRow?: number;
  /** Set where the header takes up the rows from this one to `headerRow`. */
  firstHeaderRow?: number;
  /** A workbook's sheet, by name or by number from 1. */
  sheet?: string;
  /** A file in a ZIP archive. */
  file?: string;
}

/** A header's row as the user writes it: `3`, or `1-2` for a header of two rows. */
export const HEADER_ROWS = /^(?:([1-9]\d*)-)?([1-9]\d*)$/;

export function headerRowsOf(
  written: string | number | undefined,
): Pick<FileSettings, 'headerRow' | 'firstHeaderRow'> {
  const [, first, last] = HEADER_ROWS.exec(String(written)) ?? [];
  return { firstHeaderRow: first ? Number(first) : undefined, headerRow: last ? Number(last) : undefined };
}

export interface PgpKey {
  privateKey: string;
  passphrase?: string;
  /** Also read messages without an integrity check, and those for a signing key. */
  allowsLegacy?: boolean;
}

export const ONLY_SIGNED =
  'is signed with PGP, but not encrypted. Have the sender encrypt it too, or send it without the signature.';

export interface ReadOptions extends FileSettings {
  /** A file name or a URL's path. It hints at the format and starts each message, so it must hold no secret. */
  name?: string;
  contentType?: string;
  /** How the user writes a setting, given its name in snake case. By default `settings.records_path`. */
  spell?: (setting: string) => string;
  /** It holds after unpacking too. */
  maxBytes?: number;
  /** Set for a later page of a list, where no text at all is the list's end. */
  mayBeEmpty?: boolean;
  pgp?: PgpKey;
}

/** What a file holds besides its records. */
export interface FileContent {
  /** For JSON and XML: where the records were found. Pass it back to keep reading the same list. */
  recordsPath?: string;
  /** What the document holds besides its records. */
  envelope?: JsonObject;
  /** The key that the format prescribes, such as RSS's `guid`. */
  keyFields?: string[];
  /** Of a workbook. */
  misread?: Misreadings;
  /** Of a CSV file. */
  endsWithLineBreak?: boolean;
}

export interface FileSummary extends FileContent {
  format: FileFormat;
  warnings: string[];
}

/** The options, and the means to speak about the file being read. */
export interface Reading extends ReadOptions {
  spell: (setting: string) => string;
  maxBytes: number;
  warnings: string[];
  /** Both take the rest of a sentence that starts with the file's name. */
  warn: (predicate: string) => void;
  error: (predicate: string) => Error;
  /** Takes the next records. */
  emit: (records: JsonObject[]) => Promise<void> | void;
  /** Holds unpacked bytes, up to the size limit, until `close`. */
  spool: (chunks: AsyncIterable<Uint8Array>) => Promise<Spool>;
  close: () => Promise<unknown>;
}

export function readingOf(options: ReadOptions, emit: Reading['emit']): Reading {
  const { maxBytes = MAX_FILE_BYTES } = options;
  const spools: Spool[] = [];
  const warnings: string[] = [];
  const subject = options.name ?? 'The file';
  const error = (predicate: string) => new InputError(`${subject} ${predicate}`);
  return {
    ...options,
    spell: options.spell ?? ((setting) => `settings.${setting}`),
    maxBytes,
    warnings,
    warn: (predicate) => warnings.push(`${subject} ${predicate}`),
    error,
    emit,
    async spool(chunks) {
      const spool = await Spool.from(chunks, { maxBytes, error: () => error(tooLarge(maxBytes)) });
      spools.push(spool);
      return spool;
    },
    close: () => Promise.all(spools.map((spool) => spool.close())),
  };
}

const CHOICES_NAMED = 8;

/** The values that a setting could take, for a message. */
export function choices(values: readonly string[]): string {
  const named = values.slice(0, CHOICES_NAMED).map((value) => `"${value}"`);
  if (values.length > CHOICES_NAMED) named.push('another');
  return named.join(' or ');
}
