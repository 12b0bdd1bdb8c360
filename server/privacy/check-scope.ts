import type { Catalog } from '../../connectors/engine/catalog.js';
import { InputError } from '../../core/errors.js';
import type { ScopeSettings } from '../../core/privacy/settings.js';
import { checkNames } from '../../core/privacy/unified-rules.js';

export const EMPTY_SCOPE = { keep_fields: {}, optional_fields: {}, omit_fields: [], custom_fields: [] };

export function checkedScope(catalog: Catalog, settings: ScopeSettings): ScopeSettings {
  const lists = catalog.providers.flatMap(({ unified }) => Object.keys(unified?.lists ?? {}));
  checkNames('keep_fields', settings.keep_fields, lists);
  checkNames('optional_fields', settings.optional_fields, lists);
  for (const [list, fields] of Object.entries(settings.optional_fields)) {
    const both = fields.find((field) => settings.keep_fields[list]?.includes(field));
    if (both)
      throw new InputError(
        `optional_fields: ${both} of ${list} is in keep_fields too. Name it in one of them.`,
      );
  }
  return settings;
}
