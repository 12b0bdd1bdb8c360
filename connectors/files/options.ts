export const FILE_FORMATS = ['json', 'jsonl', 'csv'] as const;
export type FileFormat = (typeof FILE_FORMATS)[number];

/** What a user can set where detection fails or guesses wrong. */
export interface FileSettings {
  format?: FileFormat;
  /** The dotted path of the record array in a JSON document; `.` for the document itself. */
  recordsPath?: string;
  encoding?: string;
  /** One character, or `tab`. */
  delimiter?: string;
  /** The number of a CSV's header row, from 1. */
  headerRow?: number;
}

export interface ReadOptions extends FileSettings {
  /** A file name or a URL's path. It hints at the format and starts each message, so it must hold no secret. */
  name?: string;
  contentType?: string;
  /** How the user writes a setting, given its name in snake case. By default `settings.records_path`. */
  spell?: (setting: string) => string;
}

/** The options, and the means to speak about the file being read. */
export interface Reading extends ReadOptions {
  spell: (setting: string) => string;
  /** Both take the rest of a sentence that starts with the file's name. */
  warn: (predicate: string) => void;
  error: (predicate: string) => Error;
}
