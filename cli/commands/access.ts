import { Command } from 'commander';
import pc from 'picocolors';
import { SCOPES, type ApiKey, type OperatorAction } from '../../core/api-keys.js';
import { InputError } from '../../core/errors.js';
import { Api, apiCommand, path, type ApiOptions } from '../api.js';
import { list as commaList } from '../options.js';
import { fromNow, print, table } from '../output.js';
import { printable } from '../render-difference.js';

export function accessCommands(): Command[] {
  return [consoleCommand(), keysCommand(), actionsCommand(), resealCommand()];
}

function consoleCommand(): Command {
  return apiCommand('console', 'print a one-time link to the console').action(async (options: ApiOptions) => {
    print(options, { url: await Api.find(options).consoleLink() }, ({ url }) => url);
  });
}

function keysCommand(): Command {
  const create = apiCommand('create', 'make a named API key')
    .argument('<name>')
    .option('--scopes <scopes>', `what it may do, of ${SCOPES.join(', ')} (default: all)`, commaList)
    .option('--integrations <ids>', 'the only integrations that it sees (default: all)', commaList)
    .option(
      '--read-only',
      "it changes nothing, but reads all that its scopes allow, with no --scopes even the providers' own APIs",
    )
    .action(
      async (
        name: string,
        options: ApiOptions & { readOnly?: boolean; scopes?: string[]; integrations?: string[] },
      ) => {
        const created = await Api.find(options).call<{ key: string }>('POST', '/v1/keys', {
          name,
          read_only: options.readOnly,
          scopes: options.scopes,
          integrations: options.integrations,
        });
        print(options, created, ({ key }) => `The key, shown only now: ${pc.bold(key)}`);
      },
    );
  const list = apiCommand('list', 'list the named keys').action(async (options: ApiOptions) => {
    print(options, await Api.find(options).all<ApiKey>('/v1/keys'), renderKeys);
  });
  const revoke = apiCommand('revoke', 'end a key, with its sessions and sockets')
    .argument('<name>')
    .action(async (name: string, options: ApiOptions) => {
      print(
        options,
        await Api.find(options).call('DELETE', path`/v1/keys/${name}`),
        () => `Revoked ${name}.`,
      );
    });
  return new Command('keys')
    .description('manage API keys')
    .addCommand(create)
    .addCommand(list)
    .addCommand(revoke);
}

function renderKeys(keys: ApiKey[]): string {
  if (keys.length === 0) return 'No named keys yet. Try `syncline keys create <name>`.';
  const rightsOf = (key: ApiKey) =>
    key.revoked_at ? 'revoked' : `${key.scopes?.join(', ') ?? 'all'}${key.read_only ? ' (read-only)' : ''}`;
  return table([
    ['NAME', 'SCOPES', 'INTEGRATIONS', 'CREATED', 'LAST USED'].map(pc.bold),
    ...keys.map((key) => [
      key.name,
      rightsOf(key),
      key.integrations?.join(', ') ?? 'all',
      fromNow(key.created_at),
      key.last_used_at ? fromNow(key.last_used_at) : 'never',
    ]),
  ]);
}

function actionsCommand(): Command {
  return apiCommand('actions', 'list the latest things that operators did, and who did them')
    .argument('[id]', 'only those about this integration')
    .action(async (id: string | undefined, options: ApiOptions) => {
      const query = { integration_id: id, page_size: 50 };
      const { data } = await Api.find(options).request<{ data: { results: OperatorAction[] } }>(
        'GET',
        '/v1/actions',
        { query },
      );
      print(options, data.results, (actions) =>
        table([
          ['WHEN', 'WHO', 'ACTION', 'ON'].map(pc.bold),
          ...actions.map((done) => [
            fromNow(done.at),
            printable(done.key_name),
            done.action,
            printable([done.integration_id, done.subject].filter(Boolean).join(' ')),
          ]),
        ]),
      );
    });
}

function resealCommand(): Command {
  return apiCommand('reseal', 'encrypt every stored secret under the current encryption key').action(
    async (options: ApiOptions) => {
      const result = await Api.find(options).call<{ resealed: number; stale: number; unreadable: number }>(
        'POST',
        '/v1/encryption/reseal',
      );
      print(options, result, ({ resealed }) => `Resealed ${resealed} values.`);
      if (result.unreadable > 0)
        throw new InputError(
          `${result.unreadable} values are under a key that the server lacks. Add it to SYNCLINE_OTHER_ENCRYPTION_KEYS.`,
        );
      if (result.stale > 0)
        throw new InputError(
          `${result.stale} values are still under an old key. Give every process the new one, and run this again.`,
        );
    },
  );
}
