import { placeholdersFor, sieveFor } from '../../connectors/engine/privacy/sieves.js';
import { chosenKeyFields } from '../../core/integrations/config.js';
import type { JsonObject } from '../../core/json.js';
import { policyIn } from '../../core/privacy/adopt.js';
import { allowsMore } from '../../core/privacy/policy.js';
import type { Sieve } from '../../core/privacy/rules.js';
import type { JoinedRecord, MirrorReader } from '../../core/projection/mirror.js';
import type { Basis } from '../../core/projection/state.js';
import type { Projection } from './projection.js';

const LONG_AGO = new Date(0).toISOString();

/** The mirror as far as a basis includes it. */
export class BasisView implements MirrorReader {
  private readonly isBehind: boolean;

  constructor(
    private readonly basis: Basis,
    private readonly projection: Projection,
    private readonly mirror: MirrorReader,
  ) {
    this.isBehind = allowsMore(policyIn(projection.integration), basis.policy);
  }

  /** Records without what new settings are fetching but the basis lacks. One that it lacks whole counts as deleted. */
  limit(model: string, records: JoinedRecord[]): JoinedRecord[] {
    const { policy, scopes } = this.basis;
    const { integration, provider, unified } = this.projection;
    if (!this.isBehind && !unified?.scope && !policy.models[model]) return records;
    const hide: Sieve = this.isBehind
      ? sieveFor(provider, policy, model, { keys: chosenKeyFields(integration.config) })
      : (data) => data;
    const fill = placeholdersFor(unified, policy, model);
    return records.map(({ id, data, deleted_at }) => {
      let kept: JsonObject | undefined = fill(hide(data));
      for (const value of scopes) kept &&= unified?.scope?.limit(kept, value);
      return kept ? { id, data: kept, deleted_at } : { id, data: {}, deleted_at: LONG_AGO };
    });
  }

  private has(model: string): boolean {
    return this.basis.models.includes(model);
  }

  async read(model: string, ids: string[]): Promise<JoinedRecord[]> {
    return this.has(model) ? this.limit(model, await this.mirror.read(model, ids)) : [];
  }

  async readAll(model: string): Promise<JoinedRecord[]> {
    return this.has(model) ? this.limit(model, await this.mirror.readAll(model)) : [];
  }

  async findReferrers(model: string, field: string, ids: string[]): Promise<string[]> {
    return this.has(model) ? this.mirror.findReferrers(model, field, ids) : [];
  }
}
