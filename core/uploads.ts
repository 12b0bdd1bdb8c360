/** A file as it was read. The file itself is not kept, since it may hold what must not be stored. */
export interface Upload {
  rows: unknown[];
  isTable?: boolean;
  keyFields?: readonly string[];
  warnings?: string[];
  /** The columns whose values were left out. */
  withheld?: string[];
}
