import type { Random, SandboxServer } from '../../sandbox/kit/index.js';
import type { Row } from './checks.js';
import type { Staff } from './staff.js';

/** Sends one push, or one webhook under the same event id each time it is called. Resolves with the HTTP status. */
export type Webhook = () => Promise<number | undefined>;

/** One integration, with its source. */
export interface Customer {
  id: string;
  models: string[];
  /** The rest of the body that connects it. */
  config: object;
  /** Only an integration with timers can make up for a dropped webhook. The others show that none is lost. */
  hasTimers: boolean;
  /** None if the source sends its data. */
  sandbox?: SandboxServer;
  /** The method of its reads. Default: GET. */
  readsBy?: string;
  /** Runs between its creation and its first sync. */
  setUp?: () => Promise<unknown>;
  staff?: Staff;
  /** The titles that /v1/jobs must list. */
  openJobs?: () => string[];
  oauth?: { server: SandboxServer; expireTokens: () => void };
  /** From the expiry of its access token until the next one has worked, if its refresh token works only once. */
  isRenewing?: () => boolean;
  /** The jobs that take applications, with the email of each that it has got. */
  jobs?: { jobId: string; received: () => string[] }[];
  /** An application that takes notes, with those that it has got, in order. */
  notes?: { applicationId: string; received: () => string[] };
  /** Where the mirror has the provider's records as they come. */
  list?: (model: string) => Row[];
  /** Adds, edits or deletes. `mark` is new each time, so no two changes are alike. */
  change(random: Random, mark: string): Webhook | undefined;
}

export function sameEventEachTime<Event>(
  webhooks: { sent: Event[]; resend(event?: Event): Promise<number> },
  sendFirst: Webhook,
): Webhook {
  let event: Event | undefined;
  return () => {
    if (event) return webhooks.resend(event);
    const answer = sendFirst();
    event = webhooks.sent.at(-1);
    return answer;
  };
}

export function takeOne<T>(random: Random, items: T[]): T {
  const item = random.pick(items);
  items.splice(items.indexOf(item), 1);
  return item;
}
