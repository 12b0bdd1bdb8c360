import { setTimeout as sleep } from 'node:timers/promises';
import type { Api } from '../../cli/api.js';
import { SECOND } from '../../core/duration.js';
import type { IntegrationStatus } from '../../core/integrations/status.js';
import { UNIFIED_LISTS, type ListName } from '../../core/unified/model/index.js';
import { SynclineClient, SynclineError } from '../../sdk/index.js';
import type { Applicants } from './applicants.js';
import {
  checkChanges,
  checkFinalEvents,
  checkSubmissions,
  compareRecords,
  type Delivered,
  type Records,
  type Row,
} from './checks.js';
import type { Customer } from './customer.js';
import type { Subscribers } from './subscribers.js';

const LOOK_EVERY_MS = 2 * SECOND;

/** The violations of each check. */
export type Findings = Record<'mirror' | 'changes' | 'unified' | 'applications', string[]>;

interface Scene {
  api: Api;
  customers: Customer[];
  applicants: Applicants;
  subscribers: Subscribers;
  baseline: Records;
  unified?: { subscribers: Subscribers; baseline: Records };
}

export function readMirror(api: Api, customers: Customer[]): Promise<Records> {
  return collect(customers, async ({ id }, model) =>
    (await api.all<{ data: Row }>(`/v1/integrations/${id}/records/${model}`)).map(({ data }) => data),
  );
}

/** Every list that a customer has. The others are refused. */
export async function readUnifiedLists({ url, apiKey }: Api, customers: Customer[]): Promise<Records> {
  const syncline = new SynclineClient({ url, apiKey });
  const records: Records = new Map();
  for (const { id } of customers)
    for (const list of Object.keys(UNIFIED_LISTS) as ListName[])
      try {
        for await (const record of syncline.list(id, list)) records.set(`${id}/${list}/${record.id}`, record);
      } catch (error) {
        if (!(error instanceof SynclineError && error.code?.startsWith('INTEGRATION.'))) throw error;
      }
  return records;
}

/**
 * Waits for the product to catch up by itself: nothing here asks for a sync or a replay. It takes two clean
 * looks in a row, so that what was under way during the first cannot pass unseen.
 */
export async function awaitCleanFindings(scene: Scene, patienceMs: number): Promise<Findings> {
  const giveUpAt = Date.now() + patienceMs;
  for (let wasClean = false; ;) {
    await sleep(LOOK_EVERY_MS);
    await scene.applicants.decideUnknownOutcomes();
    await confirmHeldRemovals(scene);
    const findings = await inspect(scene);
    const isClean = Object.values(findings).flat().length === 0;
    if (isClean ? wasClean : Date.now() > giveUpAt) return findings;
    wasClean = isClean;
  }
}

/** After a long outage, so many deletions come at once that the guard rightly asks a person. */
async function confirmHeldRemovals({ api, customers }: Scene): Promise<void> {
  for (const { id } of customers) {
    const { model_status } = await api.call<IntegrationStatus>('GET', `/v1/integrations/${id}`);
    if (model_status.some(({ held }) => held > 0))
      await api.call('POST', `/v1/integrations/${id}/confirm`, {});
  }
}

async function inspect({
  api,
  customers,
  applicants,
  subscribers,
  baseline,
  unified,
}: Scene): Promise<Findings> {
  const mirror = await readMirror(api, customers);
  const lists = await readUnifiedLists(api, customers);
  const applications = await applicants.facts();
  const onEachChannel = (check: (delivered: Delivered[]) => string[], { channels } = subscribers) =>
    Object.entries(channels).flatMap(([name, delivered]) =>
      check(delivered).map((line) => `${name}: ${line}`),
    );
  return {
    mirror: compareRecords(await collect(customers, (customer, model) => customer.list(model)), mirror),
    changes: onEachChannel((delivered) => checkChanges(baseline, delivered, mirror)),
    unified: unified
      ? onEachChannel((delivered) => checkChanges(unified.baseline, delivered, lists), unified.subscribers)
      : [],
    applications: [
      ...checkSubmissions(applications),
      ...applicants.outOfOrder(),
      ...onEachChannel((delivered) => checkFinalEvents(applications, delivered)),
    ],
  };
}

async function collect(
  customers: Customer[],
  list: (customer: Customer, model: string) => Row[] | Promise<Row[]>,
): Promise<Records> {
  const records: Records = new Map();
  for (const customer of customers)
    for (const model of customer.models)
      for (const row of await list(customer, model)) records.set(`${customer.id}/${model}/${row.id}`, row);
  return records;
}
