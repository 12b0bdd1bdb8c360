import { cutFields } from './changes/cut-fields.js';
import type { FieldPaths } from './changes/field-paths.js';
import type { JsonObject } from './json.js';

/**
 * A record as the provider sent it, not yet parsed: most prove unchanged by their hash alone. It holds nothing
 * that `jsonb` or a double would alter, but only `parse` shows that it is well-formed.
 */
export class RawRecord {
  constructor(
    /** Its `id` field, as text. */
    readonly id: string,
    readonly bytes: Buffer,
    private readonly parser: (bytes: Buffer) => JsonObject,
  ) {}

  without(omitted: FieldPaths): RawRecord {
    return omitted.isEmpty ? this : new RawRecord(this.id, cutFields(this.bytes, omitted), this.parser);
  }

  parse(): JsonObject {
    return this.parser(this.bytes);
  }
}
