/** One customer's people, and the unified records that belong to each. */
import { z } from 'zod';
import { unifiedOf } from '../connectors/engine/provider.js';
import { modelOfList, unifiedListOf } from '../connectors/engine/unified.js';
import { valueAt } from '../core/changes/field-paths.js';
import { keyText } from '../core/changes/keys.js';
import type { Integration } from '../core/integrations/integration.js';
import type { JsonObject } from '../core/json.js';
import { emailsOf, modelsUnder, OWNERS, PEOPLE } from '../core/privacy/people.js';
import { findPeople } from '../store/sync/people.js';
import { listUnified, type UnifiedQuery } from '../store/sync/unified.js';
import type { ServerDependencies } from './dependencies.js';

/** Of one list, for one person. */
export const MOST_OWNED = 1000;

export const personSummarySchema = z.object({
  list: z.string(),
  id: z.string(),
  name: z.string().nullable(),
  emails: z.array(z.string()),
  removed_at: z.string().nullable(),
});
export type PersonSummary = z.output<typeof personSummarySchema>;

type Listed = { id: string; data: JsonObject };

function summaryOf(list: string, { id, data }: Listed): PersonSummary {
  const name = [data.first_name, data.last_name].map(keyText).join(' ').trim();
  return {
    list,
    id,
    name: name || keyText(data.display_full_name) || null,
    emails: [...new Set(emailsOf(list, data))],
    removed_at: keyText(data.remote_deleted_at) || null,
  };
}

export class People {
  private readonly unified;

  constructor(
    private readonly deps: Pick<ServerDependencies, 'db' | 'catalog'>,
    private readonly integration: Integration,
  ) {
    this.unified = unifiedOf(deps.catalog.get(integration.provider), integration.config.settings);
  }

  /** The lists of people that the integration syncs. */
  get lists(): string[] {
    return Object.keys(PEOPLE).filter((list) => this.has(list));
  }

  /** Up to `limit` of each list, by name. Without words, the first by id. */
  async search(words: string, limit: number): Promise<PersonSummary[]> {
    const found: PersonSummary[] = [];
    for (const list of this.lists) {
      const ids = words ? await findPeople(this.deps.db, this.keyOf(list), words, limit) : undefined;
      const records = await this.read(list, { ids, limit, includeDeleted: words !== '' });
      found.push(...records.map((record) => summaryOf(list, record)));
    }
    return found.sort((a, b) => (a.name ?? '').localeCompare(b.name ?? ''));
  }

  /** A person's own record, then those that belong to them, by list. Removed ones count. */
  async recordsOf(list: string, id: string): Promise<Map<string, Listed[]>> {
    const records = new Map([[list, await this.read(list, { ids: [id] })]]);
    for (const owned of modelsUnder({ owners: OWNERS }, list).filter((name) => this.has(name))) {
      const { field = '', model = '' } = OWNERS[owned] ?? {};
      const value = records.get(model)?.map((owner) => owner.id) ?? [];
      if (value.length > 0)
        records.set(owned, await this.read(owned, { conditions: [{ test: 'anyOf', path: field, value }] }));
    }
    return records;
  }

  /** Whom a unified record is about, if anyone. */
  async ownerOf(list: string, id: string): Promise<PersonSummary | null> {
    const owner = OWNERS[list];
    if (!owner && !Object.hasOwn(PEOPLE, list)) return null;
    const [record] = await this.read(list, { ids: [id] });
    if (!record) return null;
    return owner
      ? this.ownerOf(owner.model, keyText(valueAt(record.data, owner.field)))
      : summaryOf(list, record);
  }

  private has(list: string): boolean {
    return this.integration.config.models.includes(modelOfList(this.unified, list) ?? '');
  }

  private keyOf(list: string) {
    return unifiedListOf(this.unified, this.integration.id, list);
  }

  private read(list: string, query: Partial<UnifiedQuery>): Promise<Listed[]> {
    return listUnified(this.deps.db, this.keyOf(list), { includeDeleted: true, limit: MOST_OWNED, ...query });
  }
}
