import type { JsonObject } from '../json.js';

export interface JoinedRecord {
  id: string;
  data: JsonObject;
  deleted_at: string | null;
}

/** What joins need of an integration's records. */
export interface MirrorReader {
  read(model: string, ids: string[]): Promise<JoinedRecord[]>;
  readAll(model: string): Promise<JoinedRecord[]>;
  /** The ids of the model's records that hold one of these ids in the field. */
  findReferrers(model: string, field: string, ids: string[]): Promise<string[]>;
}
