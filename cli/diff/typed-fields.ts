import { fieldNamesOf } from '../../connectors/files/align-fields.js';
import { findSpelling } from '../../core/changes/spelling.js';
import { valuesAt } from '../../core/changes/field-paths.js';
import type { JsonObject } from '../../core/json.js';

const FIELDS_NAMED = 20;

/** Checks the field names that a user typed against the records. */
export class TypedFields {
  readonly known: string[];

  constructor(private readonly records: JsonObject[]) {
    this.known = fieldNamesOf(records);
  }

  /** The name as the records spell it, or as typed if they do not have it. */
  spell(typed: string): string {
    return findSpelling(typed, this.known) ?? typed.trim();
  }

  /** The names in a repeatable option. Commas separate names, unless a column is called exactly that. */
  list(values: string[] = []): string[] {
    const names = values.flatMap((value) => (findSpelling(value, this.known) ? value : value.split(',')));
    return names.map((name) => this.spell(name));
  }

  /** A complaint about each name that no record has. */
  complaints(option: string, names: string[]): string[] {
    if (this.records.length === 0) return [];
    const fields =
      this.known.slice(0, FIELDS_NAMED).join(', ') + (this.known.length > FIELDS_NAMED ? ', …' : '');
    return names
      .filter((name) => !this.records.some((record) => valuesAt(record, name).length > 0))
      .map((name) => `${option} names "${name}", which no record has. The fields are: ${fields}.`);
  }
}
