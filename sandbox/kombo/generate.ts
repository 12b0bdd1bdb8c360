import { FIRST_NAMES, JOB_TITLES, LAST_NAMES } from '../kit/fiction.js';
import type { Random } from '../kit/index.js';
import type { Fields } from './models/model.js';
import type { Generated, Row } from './table.js';

const RECORD_BYTES = 1300;
const VARIED = Object.entries({ first_name: FIRST_NAMES, last_name: LAST_NAMES, name: JOB_TITLES });

/** Variations of one row. A record under 1.3 KB is filled up to that in `custom_fields.notes`. */
export function generateFrom(template: Row, templateBytes: number, count: number, random: Random): Generated {
  const varied = VARIED.filter(([field]) => field in template.fields);
  const padding = Math.max(0, RECORD_BYTES - templateBytes);
  // Random text, so that the records do not compress better than real ones.
  const filler = Array.from({ length: 500 }, () => random.id()).join(' ');

  function fieldsAt(position: number): Fields {
    const start = position % (filler.length - padding);
    const fields: Fields = {
      ...template.fields,
      remote_id: String(1_000_000 + position),
      custom_fields: { notes: filler.slice(start, start + padding) },
    };
    for (const [field, values] of varied) fields[field] = values[position % values.length];
    return fields;
  }

  return { count, template, idPrefix: random.id().slice(0, 16), fieldsAt };
}
