import type { Command } from 'commander';
import { InputError } from '../../core/errors.js';
import type { IntegrationStatus } from '../../core/integrations/status.js';
import { Api, apiCommand, path, type ApiOptions } from '../api.js';
import { configFrom, withConfigOptions, type ConfigOptions } from '../config-options.js';
import { print } from '../output.js';
import { renderIntegration } from '../render-integration.js';

const HELP = `
A list replaces the stored one, and '' empties it. Settings and credentials change one by one; name= takes one out.
--keep, --map-field, --employee-filter and --scope-config each replace the whole setting, and '' clears it.

Examples:
  syncline update acme --credential api_key=…
  syncline update acme --omit ssn,bank_accounts --every 30m
  syncline update acme --keep hris_employees=first_name,last_name --map-field shirt_size=customShirtSize`;

const emptyAsNull = (values?: Record<string, unknown>) =>
  values &&
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, value === '' ? null : value]));

export function updateCommand(): Command {
  return withConfigOptions(
    apiCommand('update', "change an integration's credentials, settings, models or fields"),
  )
    .argument('<id>')
    .option(
      '--move-account',
      'the credentials are of another account: erase all that was mirrored, and load anew',
    )
    .addHelpText('after', HELP)
    .action(async (id: string, options: ApiOptions & ConfigOptions & { moveAccount?: boolean }) => {
      const config = configFrom(options);
      if (Object.values(config).every((value) => value === undefined))
        throw new InputError('Say what to change. `syncline update --help` lists the options.');
      const patch = {
        ...config,
        move_account: options.moveAccount,
        credentials: emptyAsNull(config.credentials),
        settings: emptyAsNull(config.settings),
      };
      const updated = await Api.find(options).call<IntegrationStatus>(
        'PATCH',
        path`/v1/integrations/${id}`,
        patch,
      );
      print(options, updated, (integration) => `Updated ${renderIntegration(integration)}`);
    });
}
