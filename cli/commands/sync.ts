import type { Command } from 'commander';
import type { Run } from '../../core/integrations/runs.js';
import { Api, apiCommand, path, type ApiOptions } from '../api.js';
import { followRequest, type SyncRequest } from '../follow-run.js';
import { integer } from '../options.js';
import { print } from '../output.js';
import { renderRun, renderRuns } from '../render-integration.js';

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

export function runsCommand(): Command {
  return apiCommand('runs', "list an integration's latest runs")
    .argument('<id>')
    .option('--limit <count>', 'how many', integer(1, 250), 20)
    .action(async (id: string, options: ApiOptions & { limit: number }) => {
      const route = `${path`/v1/integrations/${id}/runs`}?page_size=${options.limit}`;
      print(options, (await Api.find(options).call<{ results: Run[] }>('GET', route)).results, renderRuns);
    });
}
