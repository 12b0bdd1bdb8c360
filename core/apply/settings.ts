export interface ApplySettings {
  /** How many postings are read at a time, by all workers together. */
  parseConcurrency: number;
  recheckMs: number;
  tokenLifetimeMs: number;
  maxFileBytes: number;
  qaWindowMs: number;
  /** How long answers, files and screenshots outlive their application's final status. */
  answerRetentionMs: number;
}

export const MIB = 2 ** 20;

/** An application's files may together be as large as this many of the largest size. */
export const FULL_SIZE_FILES = 3;
