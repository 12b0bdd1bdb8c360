import { startHarvestSandbox, type HarvestSandbox } from '../../sandbox/greenhouse/harvest/index.js';
import { sameEventEachTime, takeOne, type Customer } from './customer.js';

/** More than a page. */
const CANDIDATES = 550;
const LONG_AGO = '2025-01-01T00:00:00.000Z';

/** A partner's connection has a refresh token that works once, and timers. The other has client credentials. */
export async function startHarvest(
  kind: 'partner' | 'own',
  seed: string,
  serverUrl: string,
): Promise<Customer> {
  const id = `greenhouse-${kind}`;
  const isPartner = kind === 'partner';
  const sandbox = await startHarvestSandbox({ seed: `${seed} ${kind}` });
  sandbox.webhooks.url = `${serverUrl}/webhooks/greenhouse/${id}`;
  const ids = sandbox.list('candidates').map((candidate) => candidate.id);
  const fewest = ids.length / 2;
  sandbox.addMany('candidates', CANDIDATES, { updated_at: LONG_AGO });
  const { clientId, clientSecret, webhookSecret } = sandbox.settings;
  const webhook = (action: string, about: string | number) =>
    sameEventEachTime(sandbox.webhooks, () => sandbox.webhooks.send(action, about));

  let requestsAtExpiry: number | undefined;
  function expireTokens(): void {
    sandbox.oauth.revokeAccessTokens();
    requestsAtExpiry = sandbox.requests.length;
  }

  return {
    id,
    models: ['job_interview_stages', 'jobs', 'candidates', 'applications'],
    config: {
      provider: 'greenhouse',
      credentials: {
        client_id: clientId,
        client_secret: clientSecret,
        webhook_secret: webhookSecret,
        refresh_token: isPartner ? sandbox.oauth.connect().refresh_token : undefined,
      },
      settings: { base_url: sandbox.url, token_url: sandbox.tokenUrl },
      schedule: null,
      // Without its webhook, a deletion shows only in a full listing.
      full_resync_every: isPartner ? '15s' : undefined,
    },
    hasTimers: isPartner,
    sandbox,
    oauth: { server: sandbox.auth, expireTokens },
    isRenewing: () =>
      isPartner &&
      requestsAtExpiry !== undefined &&
      !sandbox.requests.slice(requestsAtExpiry).some(({ status }) => status === 200),
    jobs: isPartner ? jobsOf(sandbox) : undefined,
    list: sandbox.list,
    change(random, mark) {
      const roll = random.int(1, 100);
      if (roll <= 25 || ids.length < fewest) {
        const candidate = sandbox.add('candidates', { last_name: mark });
        ids.push(candidate.id);
        return webhook(
          'new_candidate_application',
          sandbox.add('applications', { candidate_id: candidate.id }).id,
        );
      }
      if (roll <= 45) {
        const gone = takeOne(random, ids);
        sandbox.remove('candidates', gone);
        return webhook('delete_candidate', gone);
      }
      return webhook(
        'update_candidate',
        sandbox.update('candidates', random.pick(ids), { last_name: mark }).id,
      );
    },
  };
}

function jobsOf(sandbox: HarvestSandbox): Customer['jobs'] {
  function emailsAt(jobId: unknown): string[] {
    const candidates = new Map(
      sandbox
        .list('candidates')
        .map(({ id, email_addresses }) => [id, email_addresses as { value: string }[]]),
    );
    return sandbox
      .list('applications')
      .filter(({ job_id }) => job_id === jobId)
      .flatMap(({ candidate_id }) => candidates.get(candidate_id as number)?.map(({ value }) => value) ?? []);
  }
  const open = sandbox.list('jobs').filter(({ status, confidential }) => status === 'open' && !confidential);
  return open.slice(0, 2).map(({ id }) => ({ jobId: `remote:${id}`, received: () => emailsAt(id) }));
}
