import { setTimeout as sleep } from 'node:timers/promises';
import type { Api } from '../../cli/api.js';
import { SECOND } from '../../core/duration.js';
import type { IntegrationStatus } from '../../core/integrations/status.js';
import { UNIFIED_LISTS, type ListName } from '../../core/unified/model/index.js';
import { SynclineClient, SynclineError } from '../../sdk/index.js';
import type { Cluster } from '../rig/cluster.js';
import type { Applicants } from './applicants.js';
import {
  careersIn,
  checkCareers,
  checkChanges,
  checkFinalEvents,
  checkOrder,
  checkSubmissions,
  compareRecords,
  type Delivered,
  type Records,
  type Row,
} from './checks.js';
import type { Customer } from './customer.js';
import { findPlanted } from './search.js';
import { WITHHELD, type Staff } from './staff.js';
import type { Subscribers } from './subscribers.js';

const LOOK_EVERY_MS = 2 * SECOND;

/** The violations of each check. */
export type Findings = Record<
  'mirror' | 'changes' | 'unified' | 'applications' | 'lifecycle' | 'privacy' | 'order' | 'jobs',
  string[]
>;

interface Scene {
  cluster: Cluster;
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
    const { model_status, held_leavers } = await api.call<IntegrationStatus>('GET', `/v1/integrations/${id}`);
    if (held_leavers || model_status.some(({ held }) => held > 0))
      await api.call('POST', `/v1/integrations/${id}/confirm`, {});
  }
}

async function inspect({
  cluster,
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
  const staffs = customers.flatMap(({ staff }) => staff ?? []);
  const listed = customers.filter(({ list }) => list);
  const isListed = ([key]: [string, unknown]) => listed.some(({ id }) => key.startsWith(`${id}/`));
  const { webhook, concurrent } = subscribers.channels;
  const onEachChannel = (check: (delivered: Delivered[]) => string[], { channels } = subscribers) =>
    Object.entries(channels).flatMap(([name, delivered]) =>
      check(delivered).map((line) => `${name}: ${line}`),
    );
  return {
    mirror: [
      ...compareRecords(
        await collect(listed, ({ list }, model) => list?.(model) ?? []),
        new Map([...mirror].filter(isListed)),
      ),
      ...staffs.flatMap((staff) => compareStaff(staff, lists)),
    ],
    changes: onEachChannel((delivered) => checkChanges(baseline, delivered, mirror)),
    unified: unified
      ? onEachChannel((delivered) => checkChanges(unified.baseline, delivered, lists), unified.subscribers)
      : [],
    applications: [
      ...checkSubmissions(applications),
      ...applicants.outOfOrder(),
      ...onEachChannel((delivered) => checkFinalEvents(applications, delivered)),
    ],
    lifecycle: staffs.flatMap(({ id, employees }) => {
      const owed = new Map(employees.map(({ email, career }) => [email, career]));
      return onEachChannel((delivered) => checkCareers(owed, careersIn(delivered, id)));
    }),
    privacy: staffs.length > 0 ? checkPrivacy(staffs, await findPlanted(cluster)) : [],
    order: concurrent ? checkOrder(webhook, concurrent) : [],
    jobs: (await Promise.all(customers.map((customer) => checkOpenJobs(api, customer)))).flat(),
  };
}

function compareStaff({ id, employees }: Staff, lists: Records): string[] {
  const expected = employees
    .filter(({ state }) => state !== 'erased')
    .map(({ email, title, state }) => [email, { title, hasLeft: state === 'left' }] as const);
  const found = [...lists]
    .filter(([key]) => key.startsWith(`${id}/hris_employees/`))
    .map(
      ([, { work_email, job_title: title, employment_status: status }]) =>
        [String(work_email), { title, hasLeft: status === 'INACTIVE' }] as const,
    );
  const violations = compareRecords(new Map(expected), new Map(found));
  return new Map(found).size === found.length ? violations : [...violations, `${id} has someone twice`];
}

/** Everyone else must be found, which shows that the search can see. */
function checkPrivacy(staffs: Staff[], found: Map<string, string>): string[] {
  const people = staffs.flatMap(({ employees }) => employees);
  const forbidden = [
    WITHHELD,
    ...people.filter(({ state }) => state === 'erased').map(({ planted }) => planted),
  ];
  return [
    ...forbidden.flatMap((value) => (found.has(value) ? `${value} is in ${found.get(value)}` : [])),
    ...people.flatMap(({ planted, state }) =>
      state === 'erased' || found.has(planted) ? [] : `${planted} is nowhere`,
    ),
  ];
}

async function checkOpenJobs(api: Api, { id, openJobs }: Customer): Promise<string[]> {
  if (!openJobs) return [];
  const listed = await api.all<{ name: string }>('/v1/jobs', { integration_ids: id });
  const counted = (titles: string[]) =>
    new Map(titles.map((title) => [title, { count: titles.filter((other) => other === title).length }]));
  return compareRecords(counted(openJobs()), counted(listed.map(({ name }) => name)));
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
