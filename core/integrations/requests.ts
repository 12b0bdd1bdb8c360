import type { Problem } from './problems.js';

/** The records of a model that have one of these ids in a field. */
export interface Selection {
  model: string;
  /** It may be a dotted path. Default: the record's own id. */
  field?: string;
  ids: string[];
}

/** What a webhook suggests. It says where to look; the data always comes from a fetch. */
export interface Hint {
  /** What changed, in the provider's names, or `unknown` if it does not say. */
  changed?: string[] | 'unknown';
  /** Our own note: these models were in mid-listing when a webhook came, and are to be fetched once more. */
  again?: string[];
  /** Deleted, with no trace in the provider's lists. A record that the next listing still shows is spared. */
  removed?: Selection[];
  /** Edited, perhaps without moving their time of change, so they are read again by id. */
  reread?: Selection[];
  /** The data may not be readable yet, so fetch once more after this long. */
  againInMs?: number;
  /** Trouble on the provider's side, or null when it reports that the trouble is over. */
  notice?: Problem | null;
}

/**
 * Something asked of an integration. It is stored first and signalled second,
 * so it survives an outage of Temporal, and even the loss of Temporal's database.
 */
export type SyncRequest =
  | { kind: 'webhook'; hint: Hint }
  | { kind: 'sync'; full: boolean }
  | { kind: 'reconfigure'; refetch: string[] }
  | { kind: 'confirm'; models: string[] }
  | { kind: 'create' | 'pause' | 'resume' | 'delete' };
