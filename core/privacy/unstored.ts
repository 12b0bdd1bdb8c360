import { DAY } from '../duration.js';
import type { ModelState } from '../integrations/integration.js';

const SHOWN_MS = 14 * DAY;

export function describeUnstored(model: string, fields: readonly string[]): string {
  const names = fields
    .slice(0, 20)
    .map((field) => `"${field}"`)
    .join(', ');
  return `${model} has new fields, which are not stored: ${names}. To store one, map it in field_mappings.`;
}

export function unstoredWarnings(models: readonly ModelState[], now: number): string[] {
  return models.flatMap(({ model, unstored = {} }) => {
    const fields = Object.entries(unstored).flatMap(([field, at]) => (now - at < SHOWN_MS ? field : []));
    return fields.length > 0 ? describeUnstored(model, fields) : [];
  });
}
