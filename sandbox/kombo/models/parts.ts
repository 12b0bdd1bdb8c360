import { FIRST_NAMES, LAST_NAMES, PLACES, slug } from '../../kit/fiction.js';
import { DAY_MS, type Random } from '../../kit/index.js';
import type { Fields, Model } from './model.js';

export const REF = 'id remote_id';
export const NAMED = `${REF} name`;
export const NAME = `${REF} first_name last_name`;

export const EXTENSIONS = { custom_fields: {}, integration_fields: [] };

export const day = (offset: number): string => new Date(Date.UTC(2025, 0, 6) + offset * DAY_MS).toISOString();
export const atHour = (offset: number, hour: number): string => day(offset + hour / 24);

export function remoteTimes(random: Random): Fields {
  const created = random.int(0, 200);
  return {
    remote_created_at: atHour(created, 9),
    remote_updated_at: atHour(created + random.int(1, 30), 15),
  };
}

export function person(random: Random): { first_name: string; last_name: string; email: string } {
  const first_name = random.pick(FIRST_NAMES);
  const last_name = random.pick(LAST_NAMES);
  const mailbox = slug(`${first_name} ${last_name}`, '.') + random.int(1, 99);
  return { first_name, last_name, email: `${mailbox}@example.com` };
}

export const phone = (random: Random): string => `+1 202 555 01${random.int(10, 99)}`;

export function address(random: Random, place = random.pick(PLACES)): Fields {
  const street_1 = `${random.int(1, 180)} ${random.pick(['Mill Lane', 'Harbour Road', 'Linden Street'])}`;
  return { ...place, street_1, street_2: null, raw: `${street_1}, ${place.zip_code} ${place.city}` };
}

/** A model with one record for each name. */
export function named(names: string[], rest: Fields = {}): Model {
  return { count: names.length, seed: ({ nth }) => ({ name: nth(names), ...rest }) };
}
