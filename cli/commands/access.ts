import { Command } from 'commander';
import pc from 'picocolors';
import type { ApiKey } from '../../core/api-keys.js';
import { InputError } from '../../core/errors.js';
import { Api, apiCommand, path, type ApiOptions } from '../api.js';
import { fromNow, print, table } from '../output.js';

export function accessCommands(): Command[] {
  return [consoleCommand(), keysCommand(), resealCommand()];
}

function consoleCommand(): Command {
  return apiCommand('console', 'print a one-time link to the console').action(async (options: ApiOptions) => {
    print(options, { url: await Api.find(options).consoleLink() }, ({ url }) => url);
  });
}

function keysCommand(): Command {
  const create = apiCommand('create', 'make a named API key')
    .argument('<name>')
    .option('--read-only', 'it can read, follow changes and scrape metrics, but change nothing')
    .action(async (name: string, options: ApiOptions & { readOnly?: boolean }) => {
      const created = await Api.find(options).call<{ key: string }>('POST', '/v1/keys', {
        name,
        read_only: options.readOnly,
      });
      print(options, created, ({ key }) => `The key, shown only now: ${pc.bold(key)}`);
    });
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
  const rightsOf = (key: ApiKey) => (key.revoked_at ? 'revoked' : key.read_only ? 'read' : 'read, write');
  return table([
    ['NAME', 'RIGHTS', 'CREATED', 'LAST USED'].map(pc.bold),
    ...keys.map((key) => [
      key.name,
      rightsOf(key),
      fromNow(key.created_at),
      key.last_used_at ? fromNow(key.last_used_at) : 'never',
    ]),
  ]);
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
