import type { Api } from '../../cli/api.js';
import type { WriteStatus } from '../../core/writes.js';
import type { Customer } from './customer.js';

/** One way to send something once through the product, and the employer behind it. What is sent is known by an email. */
export interface Desk {
  /** Desks of one name get the same people, at the same time. */
  name: string;
  /** Each is asked for once the one before is stored, and they must arrive in that order. */
  isOrdered?: boolean;
  /** Resolves with the application's id. A repeat for one email is the same request. */
  apply(email: string): Promise<string>;
  /** Every application that the product has. */
  list(): Promise<{ id: string; status: string }[]>;
  /** The ids of those that the product leaves to a person. */
  listUnknown(): Promise<string[]>;
  decide(id: string, wasReceived: boolean): Promise<unknown>;
  /** The email of each application that the employer has got. */
  received(): string[];
}

export function jobDesks(api: Api, { id, jobs = [] }: Customer): Desk[] {
  const bodyFor = (email_address: string) => ({
    candidate: { first_name: 'Ada', last_name: 'Applicant', email_address },
  });
  return jobs.map(({ jobId, received }) => ({
    name: id,
    received,
    ...writesTo(api, id, `/v1/ats/jobs/${jobId}/applications`, bodyFor),
  }));
}

export function noteDesks(api: Api, { id, notes }: Customer): Desk[] {
  if (!notes) return [];
  const writes = writesTo(api, id, `/v1/ats/applications/${notes.applicationId}/notes`, (content) => ({
    content,
  }));
  return [{ name: `${id}-notes`, isOrdered: true, received: notes.received, ...writes }];
}

function writesTo(
  api: Api,
  integrationId: string,
  path: string,
  bodyFor: (email: string) => object,
): Omit<Desk, 'name' | 'received'> {
  const writes = `/v1/integrations/${integrationId}/writes`;
  return {
    async apply(email) {
      const response = await fetch(api.url + path, {
        method: 'POST',
        headers: {
          'x-api-key': api.apiKey,
          'x-integration-id': integrationId,
          'idempotency-key': `${path} ${email}`,
          'content-type': 'application/json',
        },
        body: JSON.stringify(bodyFor(email)),
      });
      const text = await response.text();
      // Whatever the status, this header says that the write is stored.
      const id = response.headers.get('x-write-id');
      if (id) return id;
      throw new Error(text);
    },
    list: () => api.all<WriteStatus>(writes),
    listUnknown: async () => (await api.all<WriteStatus>(writes, { status: 'UNKNOWN' })).map(({ id }) => id),
    decide: (id, wasReceived) =>
      api.call('POST', `/v1/writes/${id}/resolve`, { decision: wasReceived ? 'succeeded' : 'retry' }),
  };
}
