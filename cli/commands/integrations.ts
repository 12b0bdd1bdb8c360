import { InvalidArgumentError, type Command } from 'commander';
import { InputError } from '../../core/errors.js';
import { integrationStatusSchema, type IntegrationStatus } from '../../core/integrations/status.js';
import { Api, apiCommand, path, type ApiOptions } from '../api.js';
import { confirm } from '../confirm.js';
import { list } from '../options.js';
import { print } from '../output.js';
import { renderIntegration, renderIntegrations } from '../render-integration.js';

export function integrationCommands(): Command[] {
  return [
    apiCommand('list', 'list the integrations')
      .option('--state <states>', 'only those in these states, such as failing,needs-attention', states)
      .action(async (options: ApiOptions & { state?: string[] }) => {
        const all = await Api.find(options).all<IntegrationStatus>('/v1/integrations');
        const shown = all.filter(({ state }) => options.state?.includes(state) ?? true);
        print(options, shown, () =>
          shown.length === 0 && all.length > 0 ? 'None is in that state.' : renderIntegrations(shown),
        );
      }),

    apiCommand('show', "show an integration's state, and what to do about a problem")
      .argument('<id>')
      .action(async (id: string, options: ApiOptions) => {
        print(
          options,
          await Api.find(options).call<IntegrationStatus>('GET', path`/v1/integrations/${id}`),
          renderIntegration,
        );
      }),

    switchCommand('pause', 'stop syncing an integration', 'Paused'),
    switchCommand('resume', 'sync a paused integration again', 'Resumed'),

    apiCommand('register-webhooks', "have the provider send an integration's webhooks to this server")
      .argument('<id>')
      .action(async (id: string, options: ApiOptions) => {
        const result = await Api.find(options).call<{ url: string }>(
          'POST',
          path`/v1/integrations/${id}/webhooks`,
        );
        print(options, result, ({ url }) => `The provider now sends to ${url}.`);
      }),

    apiCommand('confirm', 'let the removals that the deletion guard holds go ahead')
      .argument('<id>')
      .option('--model <name>', "only this model's")
      .action(async (id: string, options: ApiOptions & { model?: string }) => {
        const route = path`/v1/integrations/${id}/confirm`;
        const result = await Api.find(options).call<{ confirmed: number }>('POST', route, {
          model: options.model,
        });
        print(options, result, ({ confirmed }) => `Confirmed ${confirmed} removals.`);
      }),

    apiCommand('remove', 'erase an integration with its records and history')
      .argument('<id>')
      .option('-y, --yes', 'do not ask first')
      .action(async (id: string, options: ApiOptions & { yes?: boolean }) => {
        const api = Api.find(options);
        if (!options.yes && process.stdin.isTTY) await askBeforeErasing(id);
        const result = await api.call<{ erased: boolean }>('DELETE', path`/v1/integrations/${id}`);
        print(options, result, ({ erased }) =>
          erased ? `Erased ${id}.` : `Erasing ${id} in the background.`,
        );
      }),
  ];
}

function states(text: string, earlier: string[] = []): string[] {
  const known: string[] = integrationStatusSchema.shape.state.options;
  const given = list(text.toUpperCase().replaceAll('-', '_'), earlier);
  if (given.every((state) => known.includes(state))) return given;
  throw new InvalidArgumentError(`Choose from ${known.join(', ').toLowerCase().replaceAll('_', '-')}.`);
}

function switchCommand(name: string, description: string, done: string): Command {
  return apiCommand(name, description)
    .argument('<id>')
    .action(async (id: string, options: ApiOptions) => {
      print(
        options,
        await Api.find(options).call('POST', path`/v1/integrations/${id}/${name}`),
        () => `${done} ${id}.`,
      );
    });
}

async function askBeforeErasing(id: string): Promise<void> {
  if (!(await confirm(`Erase ${id} with all its records and history?`)))
    throw new InputError('Nothing was erased.');
}
