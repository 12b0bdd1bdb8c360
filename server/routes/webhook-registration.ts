import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { InputError } from '../../core/errors.js';
import { getIntegration, openCredentials } from '../../store/integrations.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { answers, idParams, success } from '../envelope.js';
import { changedSetup } from '../integration-setup.js';
import { asApiError, openProvider } from '../provider-access.js';
import { publicUrl } from '../public-url.js';

export function webhookRegistrationRoutes(app: App, deps: ServerDependencies): void {
  async function storeSecret(id: string, webhook_secret: string): Promise<string> {
    await deps.client.integrations.reconfigure(id, (current) =>
      changedSetup(deps, current, { credentials: { webhook_secret } }),
    );
    return webhook_secret;
  }

  app.post(
    '/v1/integrations/:id/webhooks',
    {
      config: { scope: 'admin' },
      schema: {
        tags: ['Integrations'],
        summary: "Have the provider send this integration's webhooks here",
        params: idParams,
        response: answers(z.object({ url: z.string() })),
      },
    },
    async (request) => {
      const integration = await getIntegration(deps.db, request.params.id);
      const { id } = integration;
      const { provider, api } = openProvider(deps, integration);
      const { webhooks, name, title } = provider;
      if (!webhooks)
        throw new InputError(`Syncline takes no webhooks from ${title}. It syncs on its schedule.`);
      const url = `${publicUrl(deps, request)}/webhooks/${name}/${encodeURIComponent(id)}`;
      if (!webhooks.register)
        throw new InputError(`${title}'s API cannot register a webhook. Enter ${url} in its own settings.`);

      // Stored first, since a provider may test the URL before it answers.
      const secret =
        webhooks.secret(openCredentials(deps.vault, integration)) ??
        (await storeSecret(id, randomBytes(32).toString('hex')));
      const theirs = await webhooks.register({ api, url, secret }).catch(asApiError);
      if (theirs && theirs !== secret) await storeSecret(id, theirs);
      return success({ url });
    },
  );
}
