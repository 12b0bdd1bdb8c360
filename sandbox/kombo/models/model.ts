import type { Random } from '../../kit/index.js';

export type Fields = Record<string, unknown>;
export type KomboRecord = Fields & { id: string };

/** How one record shows inside another. */
export interface Embed {
  model: string;
  /** The parent's field that holds the id. One that ends in `_ids` holds many, and is never served. */
  via?: string;
  /** Or the children's field that holds the parent's id. */
  back?: string;
  /** The keys shown, separated by spaces. Default: the whole record, without its own embeds. */
  pick?: string;
  embeds?: Record<string, Embed>;
  /** What makes `updated_after` return the parent. Default: nothing. */
  tracks?: 'edits' | 'membership';
  /** The name that `data-changed` gives to a change of `via`. */
  join?: string;
  reshape?: (child: Fields) => Fields;
}

export interface SeedContext {
  random: Random;
  /** Counts the model's records from 0. */
  index: number;
  /** The item for this record; starts over when the list runs out. */
  nth: <T>(items: readonly T[]) => T;
  /** Ids of the live records of a model that is defined earlier. */
  ids: (model: string) => string[];
  /** One of those at random, or null if there is none. */
  any: (model: string) => string | null;
  /** Each of those in turn, or null if there is none. */
  each: (model: string) => string | null;
  field: (model: string, id: string | null, name: string) => unknown;
}

export interface Model {
  /** Served only inside other records. */
  unlisted?: boolean;
  /** Its name in `data-changed`, where that is not the model's. Null if Kombo has none for it. */
  announcedAs?: string | null;
  /** How many records a new customer has. */
  count: number;
  seed: (context: SeedContext) => Fields;
  /** Stored fields that the list does not show. */
  hidden?: string[];
  embeds?: Record<string, Embed>;
  /** Query parameter to the dotted path that it tests. */
  filters?: Record<string, string>;
}
