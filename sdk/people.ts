import type { Difference } from '../core/changes/difference.js';
import type { ListName, UnifiedRecordOf } from '../core/unified/model/index.js';
import type { WriteStatus } from '../core/writes.js';

/** By address, or by unified id for someone whose address is not stored. */
export type Person = { email: string } | { id: string };

export interface PersonExport {
  /** The provider's own: theirs, and all that belong to them. */
  records: {
    model: string;
    id: string;
    data: Record<string, unknown>;
    changed_at: string;
    deleted_at: string | null;
    file_url?: string;
  }[];
  unified: { [List in ListName]?: UnifiedRecordOf<List>[] };
  /** Of both, oldest first. */
  history: (Difference & { at: string })[];
  /** Such as the applications that were sent for them. */
  writes: WriteStatus[];
}
