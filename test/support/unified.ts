import { changesIn } from '../../sdk/index.js';
import { eventually, uniqueId } from './basics.js';

/** Helpers for an integration's unified changes and its projection. Call it after `useStack`. */
export function useUnified(stack) {
  async function messages(id, view = 'unified') {
    const all = [];
    for (let cursor = '0'; ; cursor = all.at(-1)._cursor) {
      const path = `/v4/changes?workflowIds=${id}&order=asc&limit=250&view=${view}&cursor=${cursor}`;
      const { changes } = await stack.api.call('GET', path);
      if (changes.length === 0) return all;
      all.push(...changes);
    }
  }

  /** Resolves with the integration's last run, once it has taken every request and owes nothing. */
  const settled = (id) =>
    eventually(async () => {
      const waiting = await stack.query(
        "select from syncline.wakeups where kind = 'integration' and id = $1",
        [id],
      );
      const pending = await stack.query(
        'select from syncline.requests where integration_id = $1 and run_id is null',
        [id],
      );
      const { last_run: run, projection, erasure_owed: erasing } = await stack.api.show(id);
      return waiting.length + pending.length + erasing.length === 0 && !projection && run?.finished_at
        ? run
        : null;
    });

  return {
    messages,
    settled,
    changes: async (id) => (await messages(id)).flatMap(changesIn),
    async patch(id, body) {
      await stack.api.call('PATCH', `/v1/integrations/${id}`, body);
      return settled(id);
    },
    /** As a webhook that names only these models. */
    async notify(id, ...changed) {
      await stack.client.integrations.dataChanged(id, { changed });
      return settled(id);
    },
    /** Makes a definition known to the stack's server and worker, under a new name, which it returns. */
    register(definition) {
      const name = uniqueId('own');
      const { catalog } = stack.services;
      catalog.providers = [...catalog.providers, { ...definition, name }];
      return name;
    },
  };
}
