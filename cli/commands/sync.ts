import type { Command } from 'commander';
import type { Run } from '../../core/integrations/runs.js';
import { Api, apiCommand, path, type ApiOptions } from '../api.js';
import { followRun } from '../follow-run.js';
import { print } from '../output.js';
import { renderRun } from '../render-integration.js';

interface SyncRequest {
  request_id: string;
  run: Run | null;
}

export function syncCommand(): Command {
  return apiCommand('sync', 'sync an integration now, and show its progress')
    .argument('<id>')
    .option('--full', 'fetch everything, not only what has changed')
    .option('--no-wait', 'return once the request is stored')
    .action(async (id: string, options: ApiOptions & { full?: boolean; wait: boolean }) => {
      const api = Api.find(options);
      const route = path`/v1/integrations/${id}/sync`;
      const request = await api.call<SyncRequest>('POST', route, { full: options.full });
      if (!options.wait) return print(options, request, () => `Asked for a sync of ${id}.`);
      const read = async () => (await api.call<SyncRequest>('GET', `${route}/${request.request_id}`)).run;
      print(options, await followRun(read), renderRun);
    });
}
