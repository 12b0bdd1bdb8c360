import { z } from 'zod';
import * as f from '../../engine/fields.js';
import type { Webhooks } from '../../engine/provider.js';
import { hmacOf, secretsMatch } from '../../engine/signatures.js';

const fieldsSchema = z.object({ fields: f.list(z.object({ id: f.id, alias: f.text })) });
const hooksSchema = z.object({ webhooks: f.list(z.object({ id: f.id, url: f.text })) });

export const bambooHrWebhooks: Webhooks<{ webhook_secret?: string }> = {
  secret: (credentials) => credentials.webhook_secret,
  verify: ({ body, headers }, secret) =>
    secretsMatch(
      headers['x-bamboohr-signature'],
      hmacOf(secret, body, headers['x-bamboohr-timestamp'] ?? ''),
    ),

  /** Every event is about employees, and their list of changes tells of deletions too. */
  read: () => ({ hint: { changed: ['employees'] } }),

  /** The key is told only once, so an earlier webhook is replaced. */
  async register({ api, url }) {
    const { webhooks: earlier } = await api.json({ path: '/webhooks' }, hooksSchema);
    const { fields } = await api.json({ path: '/webhooks/monitor_fields' }, fieldsSchema);
    const json = {
      name: 'Syncline',
      url,
      format: 'json',
      // Unlike the default events, these carry no field's value.
      events: ['employee.created', 'employee.updated', 'employee.deleted'],
      monitorFields: fields.map(({ id, alias }) => alias ?? id),
    };
    for (const { id } of earlier.filter((hook) => hook.url === url))
      await api.write({ method: 'DELETE', path: `/webhooks/${id}` });
    return (await api.write({ path: '/webhooks', json }, z.object({ privateKey: z.string() }))).privateKey;
  },
};
