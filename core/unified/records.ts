/** What the unified model's records have in common. */

export type Text = string | null;

export interface Ref {
  id: string;
  remote_id: string;
}

export interface Stamps {
  remote_created_at: Text;
  remote_updated_at: Text;
  /** By the provider's immutable key. */
  custom_fields: Record<string, unknown> | null;
}

export type Address = Partial<Record<'raw' | 'city' | 'state' | 'country' | 'zip_code' | 'street_1', Text>>;

export type Builder<Fields> = (fields: Partial<Fields> & { remote_id: string }) => object;

export const COMMON = 'remote_data remote_created_at remote_updated_at custom_fields';

export function nulls(fields: string): Record<string, null> {
  return Object.fromEntries(fields.split(/\s+/).map((field) => [field, null]));
}

/** Kombo's clients want every key present, so what a mapping leaves undefined becomes null or an empty list. */
export function blank(nullFields: string, listFields = ''): (fields: object) => object {
  const lists = listFields.split(/\s+/).filter(Boolean);
  const defaults = { ...nulls(nullFields), ...Object.fromEntries(lists.map((field) => [field, []])) };
  return (fields) => ({
    ...defaults,
    ...Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)),
  });
}

/** An address that the provider keeps as one line. */
export function addressOf(raw: Text | undefined): Address | null {
  return raw ? { raw } : null;
}
