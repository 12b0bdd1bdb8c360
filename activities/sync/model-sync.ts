import type { ProviderApi } from '../../connectors/engine/api.js';
import type { Model } from '../../connectors/engine/provider.js';
import { comparisonRules, type ComparisonRules, type Difference } from '../../core/changes/difference.js';
import { FieldPaths } from '../../core/changes/field-paths.js';
import { aboutIntegration } from '../../core/events.js';
import type { ModelState } from '../../core/integrations/integration.js';
import { appendChanges } from '../../store/changes.js';
import type { Database, Transaction } from '../../store/database.js';
import { withFence, type FencedIntegration } from '../../store/integrations.js';
import { saveModelStates, type ModelKey } from '../../store/model-states.js';
import type { Clock } from '../clock.js';

/** One activity attempt's hold on a run. */
export interface Attempt extends Clock {
  db: Database;
  integration: FencedIntegration;
  runId: string;
  report(model: string, pages: number): void;
}

export interface Source {
  api: ProviderApi;
  settings: Record<string, unknown>;
  model: Model;
}

/** What the steps of syncing one model share. `state` is always what Postgres last committed. */
export class ModelSync {
  readonly key: ModelKey;
  readonly keyFields: readonly string[];
  readonly rules: ComparisonRules;
  readonly omitted: FieldPaths;

  constructor(
    readonly attempt: Attempt,
    readonly source: Source,
    public state: ModelState,
  ) {
    const { id, config } = attempt.integration;
    const { keyFields = ['id'], ignoreFields = [], setFields } = source.model;
    this.key = { integrationId: id, model: state.model };
    this.keyFields = config.key_fields.length > 0 ? config.key_fields : keyFields;
    this.rules = comparisonRules([...ignoreFields, ...config.ignore_fields], setFields);
    this.omitted = new FieldPaths(config.omit_fields);
  }

  /** How every event about this model begins. */
  get about() {
    return {
      ...aboutIntegration(this.attempt.integration),
      runId: this.attempt.runId,
      model: this.key.model,
    };
  }

  get isBaseline(): boolean {
    return this.state.syncedAt === null;
  }

  get reportsChanges(): boolean {
    return !this.isBaseline || this.attempt.integration.config.emit_initial;
  }

  /** Runs `work` in a fenced transaction, which also saves the changes to the state that it returns. */
  async commit(work: (tx: Transaction) => Promise<Partial<ModelState> | void>): Promise<void> {
    this.state = await withFence(this.attempt.db, this.attempt.integration, async (tx) => {
      const changes = await work(tx);
      const state = { ...this.state, ...changes };
      if (changes) await saveModelStates(tx, this.key.integrationId, [state]);
      return state;
    });
  }

  async logChanges(tx: Transaction, differences: readonly Difference[]): Promise<void> {
    if (!this.reportsChanges) return;
    await appendChanges(tx, this.about, differences);
  }
}
