import { SECOND } from '../core/duration.js';
import { ConflictError } from '../core/errors.js';
import type { Integration } from '../core/integrations/integration.js';
import { staleModels } from '../core/integrations/reconfigure.js';
import type { Hint, SyncRequest } from '../core/integrations/requests.js';
import type { Run } from '../core/integrations/runs.js';
import { statusOf, type IntegrationStatus } from '../core/integrations/status.js';
import { transaction, type Transaction } from '../store/database.js';
import {
  findByAccount,
  findIntegration,
  getIntegration,
  insertIntegration,
  listIntegrations,
  setFlag,
  updateSetup,
  withClaim,
  type IntegrationSetup,
} from '../store/integrations.js';
import { readModelStates, saveModelStates } from '../store/sync/model-states.js';
import { approveHeld } from '../store/sync/removals.js';
import { findRunIdOf, insertRequest, recordReceipt } from '../store/sync/requests.js';
import { findLastRun, findRun } from '../store/sync/runs.js';
import {
  integrationWorkflowId,
  statusQuery,
  type WorkflowStatus,
} from '../workflows/messages/integration.js';
import type { ClientContext } from './context.js';
import { Doorbell } from './doorbell.js';
import { signalRequests } from './integration-signals.js';
import { poll } from './poll.js';
import { promptly } from './temporal.js';

const ERASURE_WAIT_MS = 10 * SECOND;

/**
 * Commands for integrations. Each resolves once Postgres has it; the signal to the workflow follows,
 * however long Temporal is away.
 */
export class Integrations {
  private readonly doorbell: Doorbell;

  constructor(private readonly context: ClientContext) {
    this.doorbell = new Doorbell((id) => signalRequests(context, id), context.onError);
  }

  async get(id: string): Promise<IntegrationStatus> {
    return this.statusOf(await getIntegration(this.context.db, id));
  }

  /** In order of id. `after` is the last id of the previous page. */
  async list({ after = '', limit = 100 } = {}): Promise<IntegrationStatus[]> {
    const integrations = await listIntegrations(this.context.db, after, limit);
    return Promise.all(integrations.map((integration) => this.statusOf(integration)));
  }

  /** The ids of the integrations that mirror a provider's account, such as a Kombo `integration_id`. */
  async findByAccount(provider: string, accountId: string): Promise<string[]> {
    return (await findByAccount(this.context.db, provider, accountId)).map(({ id }) => id);
  }

  /** Asks the running workflow what it is doing or waiting for. */
  workflowStatus(id: string): Promise<WorkflowStatus> {
    const { temporal } = this.context;
    return promptly(temporal, () =>
      temporal.workflow.getHandle(integrationWorkflowId(id)).query(statusQuery),
    );
  }

  /** For your own webhook handler. Without `changed`, every model is checked. False for a repeated `eventId`. */
  dataChanged(
    id: string,
    { changed, eventId }: { changed?: string[]; eventId?: string } = {},
  ): Promise<boolean> {
    return this.hint(id, { changed: changed ?? 'unknown' }, eventId);
  }

  /** @internal */
  async hint(id: string, hint: Hint, eventId?: string): Promise<boolean> {
    const isNew = await transaction(this.context.db, async (tx) => {
      await getIntegration(tx, id);
      if (eventId && !(await recordReceipt(tx, id, eventId))) return false;
      await insertRequest(tx, id, { kind: 'webhook', hint });
      return true;
    });
    if (isNew) this.doorbell.ring(id);
    return isNew;
  }

  /** Asks for a run that begins after this call. Returns the request's id, for `runOf`. */
  async sync(id: string, { full = false } = {}): Promise<string> {
    await this.assertNotPaused(id);
    const requestId = await insertRequest(this.context.db, id, { kind: 'sync', full });
    this.doorbell.ring(id);
    return requestId;
  }

  /** The run that serves a request of `sync`, once it has begun. */
  async runOf(id: string, requestId: string): Promise<Run | undefined> {
    const runId = await findRunIdOf(this.context.db, id, requestId);
    if (runId) return findRun(this.context.db, id, runId);
    await this.assertNotPaused(id);
    return undefined;
  }

  /** Resolves with the finished run, whether it succeeded or failed. */
  async syncAndWait(id: string, options: { full?: boolean; signal?: AbortSignal } = {}): Promise<Run> {
    const requestId = await this.sync(id, options);
    return poll(async () => {
      const run = await this.runOf(id, requestId);
      return run?.status === 'RUNNING' ? undefined : run;
    }, options.signal);
  }

  /** No page is written after this resolves. Webhooks that come meanwhile are kept. */
  pause(id: string): Promise<void> {
    return this.command(id, (tx) => setFlag(tx, id, 'paused', true).then(() => ({ kind: 'pause' })));
  }

  resume(id: string): Promise<void> {
    return this.command(id, (tx) => setFlag(tx, id, 'paused', false).then(() => ({ kind: 'resume' })));
  }

  /** Lets the removals that the deletion guard holds go ahead. Returns how many. */
  async confirmRemovals(id: string, { model }: { model?: string } = {}): Promise<number> {
    let confirmed = 0;
    await this.command(id, async (tx, integration) => {
      const states = await readModelStates(tx, integration);
      const holding = states.filter((state) => state.held && state.model === (model ?? state.model));
      if (holding.length === 0)
        throw new ConflictError(
          `${id} holds no removals${model ? ` of ${model}` : ''}, so there is nothing to confirm.`,
        );
      for (const state of holding)
        confirmed += await approveHeld(tx, { integrationId: id, model: state.model });
      await saveModelStates(
        tx,
        id,
        holding.map((state) => ({ ...state, held: null })),
      );
      return { kind: 'confirm', models: holding.map((state) => state.model) };
    });
    return confirmed;
  }

  /** Erases the integration with its records and history. False if the erasure is still under way. */
  async remove(id: string, { waitMs = ERASURE_WAIT_MS } = {}): Promise<boolean> {
    await this.command(id, (tx) => setFlag(tx, id, 'deleting', true).then(() => ({ kind: 'delete' })));
    const giveUpAt = Date.now() + waitMs;
    return poll(async () => {
      if (!(await findIntegration(this.context.db, id))?.deleting) return true;
      return Date.now() >= giveUpAt ? false : undefined;
    });
  }

  /** @internal Validation needs the provider's definition, so users create through the HTTP API. */
  async create(
    setup: IntegrationSetup,
    { paused = false, eventId }: { paused?: boolean; eventId?: string },
  ): Promise<void> {
    const { id } = setup;
    await transaction(this.context.db, async (tx) => {
      if (eventId && !(await recordReceipt(tx, id, eventId))) return;
      if (!(await insertIntegration(tx, setup, paused))) {
        const isGoing = (await findIntegration(tx, id))?.deleting;
        throw new ConflictError(
          isGoing
            ? `The integration "${id}" is still being erased. Try again shortly, or choose another id.`
            : `The integration "${id}" exists already. Change it with PATCH, or choose another id.`,
        );
      }
      await insertRequest(tx, id, { kind: 'create' });
    });
    this.doorbell.ring(id);
  }

  /** @internal */
  reconfigure(id: string, edit: (current: Integration) => IntegrationSetup): Promise<void> {
    return this.command(id, async (tx, current) => {
      const setup = edit(current);
      const stale = staleModels(current.config, setup.config, await readModelStates(tx, setup));
      await updateSetup(tx, setup);
      await saveModelStates(tx, id, stale);
      return { kind: 'reconfigure', refetch: stale.map(({ model }) => model) };
    });
  }

  /** @internal */
  close(): Promise<void> {
    return this.doorbell.close();
  }

  /** Shuts out the sync under way, which then starts again from its last page and sees the change. */
  private async command(
    id: string,
    change: (tx: Transaction, integration: Integration) => Promise<SyncRequest>,
  ): Promise<void> {
    await withClaim(this.context.db, id, async (tx, integration) =>
      insertRequest(tx, id, await change(tx, integration)),
    );
    this.doorbell.ring(id);
  }

  private async assertNotPaused(id: string): Promise<void> {
    const { paused } = await getIntegration(this.context.db, id);
    if (paused) throw new ConflictError(`${id} is paused. Run \`syncline resume ${id}\` to sync it.`);
  }

  private async statusOf(integration: Integration): Promise<IntegrationStatus> {
    const { db } = this.context;
    const lastRun = await findLastRun(db, integration.id);
    return statusOf(integration, await readModelStates(db, integration), lastRun ?? null);
  }
}
