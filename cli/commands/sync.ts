import type { Command } from 'commander';
import { Api, apiCommand, path, type ApiOptions } from '../api.js';
import { followRequest, type SyncRequest } from '../follow-run.js';
import { print } from '../output.js';
import { renderRun } from '../render-integration.js';

export function syncCommand(): Command {
  return apiCommand('sync', 'sync an integration now, and show its progress')
    .argument('<id>')
    .option('--full', 'fetch everything, not only what has changed')
    .option('--no-wait', 'return once the request is stored')
    .action(async (id: string, options: ApiOptions & { full?: boolean; wait: boolean }) => {
      const api = Api.find(options);
      const request = await api.call<SyncRequest>('POST', path`/v1/integrations/${id}/sync`, {
        full: options.full,
      });
      if (!options.wait) return print(options, request, () => `Asked for a sync of ${id}.`);
      print(options, await followRequest(api, id, request.request_id), renderRun);
    });
}
