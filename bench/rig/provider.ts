import { randomUUID } from 'node:crypto';
import { request } from 'undici';
import type { Api } from '../../cli/api.js';
import { poll } from '../../client/poll.js';
import { signKomboWebhook } from '../../connectors/providers/kombo/webhooks.js';
import type { IntegrationStatus } from '../../core/integrations/status.js';
import type { KomboSandbox } from '../../sandbox/kombo/index.js';
import type { Cluster } from './cluster.js';
import { startChild } from './processes.js';

export const MODEL = 'ats_candidates';
export const WEBHOOK_SECRET = 'bench-webhook-secret';

export type Row = { id: string };

/** Once none is under way. */
export function lastRunOf(api: Api, id: string) {
  return poll(async () => {
    const { last_run: run } = await api.call<IntegrationStatus>('GET', `/v1/integrations/${id}`);
    return run?.finished_at ? run : undefined;
  });
}

/** A customer at the loopback provider. Its id is also its integration's. */
export class Customer {
  readonly id: string;

  constructor(
    readonly providerUrl: string,
    readonly records: number,
    { isSlow = false, areDistinct = false } = {},
  ) {
    this.id = `${isSlow ? 'slow-' : areDistinct ? 'distinct-' : ''}${randomUUID().slice(0, 8)}:${records}`;
  }

  /** Changes 1% of the records. */
  async edit(): Promise<void> {
    await (await request(`${this.providerUrl}/edit/${this.id}`, { method: 'POST' })).body.dump();
  }

  /** The whole list, fetched and parsed as a hand-written loop would. */
  async *pages(): AsyncGenerator<Row[]> {
    for (let cursor: string | null = '0'; cursor;) {
      const url: string = `${this.providerUrl}/v1/ats/candidates?page_size=250&cursor=${cursor}`;
      const { body } = await request(url, { headers: { 'x-integration-id': this.id } });
      const { data } = (await body.json()) as { data: { results: Row[]; next: string | null } };
      yield data.results;
      cursor = data.next;
    }
  }

  async connect(api: Api, config: object = {}): Promise<void> {
    await api.call('POST', '/v1/integrations', {
      id: this.id,
      provider: 'kombo',
      credentials: { api_key: 'bench', webhook_secret: WEBHOOK_SECRET },
      settings: { integration_id: this.id, base_url: `${this.providerUrl}/v1` },
      models: [MODEL],
      ...config,
    });
  }

  /** Connects it and waits for the first sync, which must load every record. */
  async load(api: Api, config: object = {}): Promise<void> {
    await this.connect(api, config);
    const { added } = await this.idle(api);
    if (added !== this.records) throw new Error(`The first sync added ${added} of ${this.records} records`);
  }

  idle(api: Api) {
    return lastRunOf(api, this.id);
  }

  async sendWebhook(api: Api): Promise<void> {
    const body = JSON.stringify({
      id: randomUUID(),
      type: 'data-changed',
      data: { integration_id: this.id, changed_models: [{ name: MODEL }] },
    });
    const headers = { 'x-kombo-signature': signKomboWebhook(body, WEBHOOK_SECRET) };
    await (await request(`${api.url}/webhooks/kombo`, { method: 'POST', headers, body })).body.dump();
  }
}

/** Starts the provider's process. The result makes a customer with that many records. */
export async function startProvider(
  cluster: Cluster,
): Promise<(records: number, options?: { isSlow?: boolean; areDistinct?: boolean }) => Customer> {
  const url = await cluster.adopt(
    startChild(new URL('provider-process.js', import.meta.url), { readyOn: /^http/ }),
  ).ready;
  return (records, options) => new Customer(url, records, options);
}

/** A new customer of Kombo's full stand-in, with a job to apply to. */
export async function connectAts(api: Api, ats: KomboSandbox): Promise<{ id: string; jobId: string }> {
  const [id, customer] = [randomUUID(), ats.addCustomer('ATS')];
  await api.call('POST', '/v1/integrations', {
    id,
    provider: 'kombo',
    credentials: { api_key: ats.apiKey },
    settings: { integration_id: customer.id, base_url: ats.url },
    models: ['ats_jobs'],
  });
  await lastRunOf(api, id);
  return { id, jobId: customer.idAt('ats_jobs', 0) };
}
