import type { Command } from 'commander';
import pc from 'picocolors';
import type { ChangeMessage } from '../../core/events.js';
import type { ChangeView } from '../../core/unified/lists.js';
import { Api, apiCommand, path, type ApiOptions } from '../api.js';
import { integer, viewOption } from '../options.js';
import { print } from '../output.js';

interface ChangesOptions extends ApiOptions {
  follow?: boolean;
  limit: number;
  since?: string;
  cursor?: string;
  view?: ChangeView;
}

interface ChangePage {
  changes: (ChangeMessage & { _cursor: string })[];
  pagination: { limit: number };
}

export function changesCommand(): Command {
  return apiCommand('changes', 'show the latest changes, field by field')
    .argument('[id...]', 'only those of these integrations')
    .option('-f, --follow', 'print changes as they happen; with --json, one to a line')
    .option('-n, --limit <count>', 'how many change events to show', integer(1, 250), 20)
    .option('--since <time>', 'only those from this ISO date or time on')
    .option('--cursor <cursor>', 'with --follow: resume after the change with this _cursor')
    .addOption(viewOption())
    .action(showChanges);
}

async function showChanges(ids: string[], options: ChangesOptions): Promise<void> {
  const api = Api.find(options);
  // A mistyped id would otherwise look like an integration without changes.
  for (const id of ids) await api.call('GET', path`/v1/integrations/${id}`);
  const { followChanges, printChange } = await import('../follow-changes.js');
  const list = async (query: object) => {
    const filter = { workflowIds: ids.join(), startDate: options.since, view: options.view, ...query };
    return api.request<ChangePage>('GET', '/v4/changes', { query: filter });
  };

  if (options.follow) {
    const [first] = options.since ? (await list({ order: 'asc', limit: 1 })).changes : [];
    const realtime = await followChanges(api, {
      ...options,
      ids,
      cursor: first ? String(Number(first._cursor) - 1) : options.cursor,
    });
    console.error(pc.dim('Following changes. Ctrl-C stops.'));
    realtime.onConnection((connected) =>
      console.error(pc.dim(connected ? 'Connected again.' : 'Reconnecting …')),
    );
    process.stdout.once('error', () => process.exit());
    return;
  }
  const changes: ChangePage['changes'] = [];
  // A page of large changes is shorter than asked for.
  for (let hasMore = true; hasMore && changes.length < options.limit;) {
    const page = await list({ limit: options.limit - changes.length, cursor: changes.at(-1)?._cursor });
    changes.push(...page.changes);
    hasMore = page.changes.length === page.pagination.limit;
  }
  changes.reverse();
  if (options.json || changes.length === 0)
    return print(options, { changes }, () => 'No changes yet. A first load is a baseline, and reports none.');
  for (const change of changes) printChange(change, options);
}
