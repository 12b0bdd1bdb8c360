import type { InboundWebhook, Provider, WebhookEvent, Webhooks } from '../connectors/engine/provider.js';
import { ConflictError, InputError, NotFoundError } from '../core/errors.js';
import { newIntegrationSchema } from '../core/integrations/config.js';
import type { Integration } from '../core/integrations/integration.js';
import { parseInput } from '../core/validation.js';
import {
  findByAccount,
  findIntegration,
  findOnePerWebhookSecret,
  openCredentials,
} from '../store/integrations.js';
import type { ServerDependencies } from './dependencies.js';
import { unauthorized } from './errors.js';
import { newSetup } from './integration-setup.js';

/** Verifies and stores a provider's webhook. Once this resolves, nothing can lose it. */
export async function receiveWebhook(
  deps: ServerDependencies,
  target: { provider: string; id?: string },
  webhook: InboundWebhook,
): Promise<void> {
  const { db, catalog, vault, client } = deps;
  const provider = catalog.find(target.provider);
  const webhooks = provider?.webhooks;
  if (!provider || !webhooks)
    throw new NotFoundError(`No provider named "${target.provider}" sends webhooks.`);

  /** With no integration, by the secret in the environment. */
  const isSignedFor = (integration?: Integration): boolean => {
    const stored = integration ? openCredentials(vault, integration) : {};
    const secret = webhooks.secret(catalog.withDefaults(provider, 'credentials', stored));
    return secret !== undefined && webhooks.verify(webhook, secret);
  };

  const event = webhooks.read(webhook);
  const addressees = await findAddressees(deps, provider, target.id, event);
  const verified = addressees.filter(isSignedFor);
  // An event about a customer whom we do not sync is answered 200 too, if any secret of ours has signed it.
  const isGenuine =
    addressees.length > 0 || target.id !== undefined
      ? verified.length > 0
      : isSignedFor() || (await findOnePerWebhookSecret(db, provider.name)).some(isSignedFor);
  if (!isGenuine) throw badSignature(provider, webhooks);
  if (!event) throw new InputError(`The body is not a webhook of ${provider.title}.`);

  const { hint } = event;
  if (hint)
    for (const { id } of verified)
      await client.integrations.hint(id, hint, event.id).catch(ignore(NotFoundError));
  // Create an integration only if the global secret signed the webhook.
  if (addressees.length === 0 && isSignedFor()) await connectCustomer(deps, provider, event);
}

async function findAddressees(
  { db }: ServerDependencies,
  provider: Provider,
  id: string | undefined,
  event: WebhookEvent | undefined,
): Promise<Integration[]> {
  if (id === undefined) return event?.accountId ? findByAccount(db, provider.name, event.accountId) : [];
  const integration = await findIntegration(db, id);
  return integration?.provider === provider.name ? [integration] : [];
}

async function connectCustomer(
  deps: ServerDependencies,
  provider: Provider,
  event: WebhookEvent,
): Promise<void> {
  const customer = event.connect?.(deps.catalog.environment);
  if (!customer) return;
  try {
    const setup = newSetup(deps, parseInput(newIntegrationSchema, { ...customer, provider: provider.name }));
    await deps.client.integrations.create(setup, { eventId: event.id }).catch(ignore(ConflictError));
  } catch (error) {
    // Only the provider sees the answer, and the mistake is in our environment.
    if (error instanceof InputError) deps.log.error(`Cannot connect ${customer.id}: ${error.message}`);
    throw error;
  }
}

function badSignature(provider: Provider, webhooks: Webhooks): Error {
  const path = `/webhooks/${provider.name}${webhooks.accountId ? '' : '/<integration id>'}`;
  return unauthorized(
    `The signature does not match. Send webhooks to ${path}, and set credentials.webhook_secret to the secret that ${provider.title} signs with.`,
  );
}

function ignore(kind: new (message: string) => Error): (error: unknown) => void {
  return (error) => {
    if (!(error instanceof kind)) throw error;
  };
}
