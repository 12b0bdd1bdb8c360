import type { Misreadings } from './changes/former-reading.js';
import type { Rows } from './parts.js';

/** A file as it was read. The file itself is not kept, since it may hold what must not be stored. */
export interface Upload extends Rows {
  isTable?: boolean;
  keyFields?: readonly string[];
  misread?: Misreadings;
  warnings?: string[];
  /** The columns whose values were left out. */
  withheld?: string[];
}
