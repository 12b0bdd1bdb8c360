import { isUtf8 } from 'node:buffer';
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
    if (omitted.isEmpty) return this;
    // Decoding would hide a bad byte, which the parser refuses.
    if (!isUtf8(this.bytes)) this.parse();
    return new RawRecord(this.id, Buffer.from(cutFields(this.bytes.toString(), omitted)), this.parser);
  }

  parse(): JsonObject {
    return this.parser(this.bytes);
  }
}
