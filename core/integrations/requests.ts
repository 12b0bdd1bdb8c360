import type { Problem } from './problems.js';

/** What a webhook suggests. It says where to look; the data always comes from a fetch. */
export interface Hint {
  /** What changed, in the provider's names, or `unknown` if it does not say. */
  changed?: string[] | 'unknown';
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

export type RequestKind = SyncRequest['kind'];
