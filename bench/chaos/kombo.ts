import { startKomboSandbox, type KomboCustomer } from '../../sandbox/kombo/index.js';
import { sameEventEachTime, takeOne, type Customer } from './customer.js';

/** More than a page. */
const BULK_EDIT = 300;

const KINDS = {
  HRIS: { models: ['hris_employees'], people: 'hris_employees', count: 600, hasTimers: false },
  ATS: {
    models: ['ats_jobs', 'ats_candidates', 'ats_applications'],
    people: 'ats_candidates',
    count: 40,
    hasTimers: true,
  },
};

export async function startKombo(
  kind: keyof typeof KINDS,
  seed: string,
  serverUrl: string,
): Promise<Customer> {
  const { models, people, count, hasTimers } = KINDS[kind];
  const sandbox = await startKomboSandbox({ seed: `${seed} ${kind}` });
  sandbox.webhooks.url = `${serverUrl}/webhooks/kombo`;
  const data = sandbox.addCustomer(kind);
  const ids = Array.from({ length: count }, () => data.add(people).id);

  return {
    id: `kombo-${kind.toLowerCase()}`,
    models,
    config: {
      provider: 'kombo',
      credentials: { api_key: sandbox.apiKey, webhook_secret: sandbox.webhookSecret },
      settings: { integration_id: data.id, base_url: sandbox.url },
      schedule: hasTimers ? { every: '10s' } : null,
    },
    hasTimers,
    sandbox,
    ...(kind === 'ATS' && atsOf(data)),
    list: (model) => data.list(model),
    change(random, mark) {
      const roll = random.int(1, 100);
      if (roll <= 20 || ids.length < count / 2) ids.push(data.add(people, { last_name: mark }).id);
      else if (roll <= 35) data.remove(people, takeOne(random, ids));
      else
        for (const id of random.sample(ids, roll <= 38 ? BULK_EDIT : 3))
          data.update(people, id, { last_name: mark });
      const changed = [...data.pendingChanges];
      data.pendingChanges.clear();
      return sameEventEachTime(sandbox.webhooks, () => data.sendDataChanged(changed));
    },
  };
}

function atsOf(data: KomboCustomer): Pick<Customer, 'jobs' | 'notes'> {
  const emails = () =>
    data
      .list('ats_candidates')
      .flatMap(({ email_addresses }) => email_addresses as { email_address: string }[])
      .map(({ email_address }) => email_address);
  return {
    jobs: [{ jobId: data.idAt('ats_jobs', 0), received: emails }],
    notes: {
      applicationId: data.idAt('ats_applications', 0),
      received: () => data.list('ats_notes').map(({ content_html }) => String(content_html)),
    },
  };
}
