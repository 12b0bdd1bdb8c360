import { afterAll } from '@jest/globals';
import { defineProvider, inOnePage, z } from '../../connectors/index.js';
import { createClock, startServer } from '../../sandbox/kit/index.js';

/** Definitions of a user's own, each for a server that lists some arrays whole. */
export function useOwnProviders() {
  const servers = [];
  afterAll(() => Promise.all(servers.map((server) => server.close())));

  /** `lists` is by model, and may be edited. `models` adds to each model's definition. */
  return async function define(lists, unified, models = {}) {
    const server = await startServer(
      ({ path }) => ({ status: 200, body: lists[path.slice(1)] }),
      createClock(),
    );
    servers.push(server);
    const modelOf = (name) => ({
      fetchPage: inOnePage(({ api }) => api.json({ path: `/${name}` }, z.array(z.unknown()))),
      ...models[name],
    });
    const definition = defineProvider({
      name: 'own',
      title: 'Own',
      credentials: z.strictObject({}),
      settings: z.strictObject({}),
      baseUrl: () => server.url,
      headers: () => ({}),
      models: Object.fromEntries(Object.keys(lists).map((name) => [name, modelOf(name)])),
      unified,
    });
    return { definition, server };
  };
}
