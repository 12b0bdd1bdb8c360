import { afterAll, afterEach, beforeAll, expect } from '@jest/globals';
import { startKomboSandbox } from '../../sandbox/kombo/index.js';
import { uniqueId } from './basics.js';

/** A Kombo stand-in that sends its webhooks to the stack. Call it after `useStack`. */
export function useKombo(stack, options = {}) {
  const kombo = {
    /** A new customer, with the body that connects it. */
    prepare(category, models, config = {}, customerOptions = {}) {
      const customer = kombo.addCustomer(category, customerOptions);
      const body = {
        id: uniqueId(),
        provider: 'kombo',
        credentials: { api_key: kombo.apiKey, webhook_secret: kombo.webhookSecret },
        settings: { integration_id: customer.id, base_url: kombo.url },
        models,
        ...config,
      };
      const isTheirs = (request) => request.headers['x-integration-id'] === customer.id;
      return {
        id: body.id,
        customer,
        body,
        isTheirs,
        requests: () => kombo.requests.filter(isTheirs),
        async expectMirrored(model) {
          const mirror = await stack.api.records(body.id, model);
          const byId = (rows) => Object.fromEntries(rows.map((row) => [row.id, row]));
          expect(byId(mirror.map(({ data }) => data))).toEqual(byId(customer.list(model)));
        },
      };
    },
    /** A new customer, past its first sync. */
    async connect(category, models, config = {}) {
      const prepared = kombo.prepare(category, models, config);
      expect(await stack.api.add(prepared.body)).toMatchObject({ status: 'SUCCEEDED' });
      return prepared;
    },
  };
  beforeAll(async () => {
    Object.assign(kombo, await startKomboSandbox({ seed: uniqueId(), ...options }));
    kombo.webhooks.url = `${stack.url}/webhooks/kombo`;
  });
  afterEach(() => kombo.faults.clear());
  afterAll(() => kombo.close());
  return kombo;
}
