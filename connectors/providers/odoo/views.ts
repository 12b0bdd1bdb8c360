import type { Address } from '../../../core/unified/records.js';
import * as f from '../../engine/fields.js';
import { view, type RowOf } from '../../engine/unified.js';

export const reference = f.object({ id: f.id, name: f.text });

export const common = { id: f.id, name: f.text, active: f.flag, create_date: f.time };

export const addresses = view('addresses', {
  street: f.text,
  street2: f.text,
  zip: f.text,
  city: f.text,
  state_id: reference,
  country_code: f.text,
});

export function addressFrom(row: RowOf<typeof addresses> | null): Address | null {
  const { street, street2, zip, city, state_id, country_code } = row ?? {};
  const address = {
    street_1: street,
    street_2: street2,
    zip_code: zip,
    city,
    state: state_id?.name,
    country: country_code,
  };
  return Object.values(address).some(Boolean) ? address : null;
}
