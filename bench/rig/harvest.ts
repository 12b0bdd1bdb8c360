import assert from 'node:assert/strict';
import { request } from 'undici';
import type { Api } from '../../cli/api.js';
import type { Cluster } from './cluster.js';
import { startChild } from './processes.js';
import { lastRunOf } from './provider.js';

/** Starts a Harvest whose candidates and applications make up that many records. */
export async function startHarvest(cluster: Cluster, records: number) {
  const child = startChild(new URL('harvest-process.js', import.meta.url), {
    args: [String(records / 2)],
    readyOn: /^http/,
  });
  const url = await cluster.adopt(child).ready;
  return {
    async load(api: Api, id: string, config: object = {}): Promise<void> {
      await api.call('POST', '/v1/integrations', {
        id,
        provider: 'greenhouse',
        credentials: { client_id: id, client_secret: 'bench' },
        settings: { base_url: `${url}/v3`, token_url: `${url}/token` },
        ...config,
      });
      const { status, added, warnings } = await lastRunOf(api, id);
      assert.deepEqual([status, added >= records, warnings], ['SUCCEEDED', true, []]);
    },
    renameStages: async () => (await request(`${url}/rename`)).body.dump(),
  };
}
