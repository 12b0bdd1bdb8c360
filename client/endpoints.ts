import type { EndpointSettings, EndpointStatus } from '../core/endpoints/endpoint.js';
import { ConflictError, NotFoundError } from '../core/errors.js';
import type { Transaction } from '../store/database.js';
import { markEvent, requeueSetAside } from '../store/delivery/endpoint-events.js';
import {
  deleteEndpoint,
  getEndpoint,
  listEndpoints,
  openSettings,
  saveEndpointProgress,
  saveSettings,
  wakeEndpoints,
  withEndpoint,
  type Endpoint,
  type EndpointProgress,
  type EndpointWithCounts,
} from '../store/delivery/endpoints.js';
import { cursorAt } from '../store/events/events.js';
import type { Vault } from '../store/access/vault.js';
import { ENDPOINT_WORKFLOW, endpointWorkflowId, wakeSignal } from '../workflows/messages/endpoint.js';
import type { ClientContext } from './context.js';
import { Doorbell } from './doorbell.js';
import { signalWithStart } from './temporal.js';

export type Replay = { eventId: string } | { since: string } | { setAside: true };

/** Commands for endpoints. Each also makes a failing endpoint try again at once. */
export class Endpoints {
  private readonly doorbell: Doorbell;

  constructor(private readonly context: ClientContext) {
    const wake = (id: string) =>
      signalWithStart(context.temporal, ENDPOINT_WORKFLOW, endpointWorkflowId(id), id, wakeSignal);
    this.doorbell = new Doorbell(wake, context.onError);
  }

  async get(id: string): Promise<EndpointStatus> {
    return statusOf(await getEndpoint(this.context.db, id));
  }

  /** In order of id. `after` is the last id of the previous page. */
  async list({ after, limit = 100 }: { after?: string; limit?: number } = {}): Promise<EndpointStatus[]> {
    return (await listEndpoints(this.context.db, { after, limit })).map(statusOf);
  }

  /** A disabled endpoint keeps its place in the log. */
  setEnabled(id: string, enabled: boolean): Promise<void> {
    return this.command(id, () =>
      Promise.resolve({ disabledReason: enabled ? null : 'Disabled by an operator.' }),
    );
  }

  /** Sends events again, under their first ids. */
  replay(id: string, replay: Replay): Promise<void> {
    return this.command(id, async (tx, { cursor, disabledReason }) => {
      if (disabledReason)
        throw new ConflictError(`The endpoint is disabled. Run \`syncline endpoints enable ${id}\` first.`);
      if ('since' in replay) return { cursor: Math.min(cursor, await cursorAt(tx, replay.since)) };
      if ('setAside' in replay) await requeueSetAside(tx, id);
      else if (!(await markEvent(tx, id, replay.eventId, null)))
        throw new NotFoundError(
          `No event has the id ${replay.eventId}. It may be past the retention period.`,
        );
      return {};
    });
  }

  async remove(id: string): Promise<void> {
    await withEndpoint(this.context.db, id, (tx) => deleteEndpoint(tx, id));
    this.doorbell.ring(id);
  }

  /** @internal */
  async create(vault: Vault, id: string, settings: EndpointSettings): Promise<void> {
    await saveSettings(this.context.db, vault, id, settings);
    this.doorbell.ring(id);
  }

  /** @internal */
  reconfigure(
    vault: Vault,
    id: string,
    edit: (current: EndpointSettings) => Promise<EndpointSettings>,
  ): Promise<void> {
    return this.command(id, async (tx, endpoint) => {
      await saveSettings(tx, vault, id, await edit(openSettings(vault, endpoint)));
      return { warnings: [] };
    });
  }

  /** @internal Signals those that sleep while events wait for them. */
  async wakeThoseWithWork(): Promise<void> {
    for (const id of await wakeEndpoints(this.context.db)) this.doorbell.ring(id);
  }

  /** @internal */
  close(): Promise<void> {
    return this.doorbell.close();
  }

  private async command(
    id: string,
    change: (tx: Transaction, endpoint: Endpoint) => Promise<Partial<EndpointProgress>>,
  ): Promise<void> {
    await withEndpoint(this.context.db, id, async (tx, endpoint) =>
      saveEndpointProgress(tx, { ...endpoint, outage: null, ...(await change(tx, endpoint)) }),
    );
    this.doorbell.ring(id);
  }
}

function statusOf(endpoint: EndpointWithCounts): EndpointStatus {
  const { id, config, disabledReason, outage, backlog, setAside, warnings, createdAt } = endpoint;
  return {
    id,
    ...config,
    state: disabledReason ? 'DISABLED' : outage ? 'RETRYING' : 'ACTIVE',
    problem: disabledReason ?? outage?.reason ?? null,
    next_attempt_at: outage && new Date(outage.retryAt).toISOString(),
    backlog,
    set_aside: setAside,
    warnings,
    created_at: createdAt,
  };
}
