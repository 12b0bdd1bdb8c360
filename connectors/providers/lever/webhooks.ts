import { z } from 'zod';
import * as f from '../../engine/fields.js';
import type { Webhooks } from '../../engine/provider.js';
import { tryJson } from '../../engine/responses.js';
import { hmacOf, secretsMatch } from '../../engine/signatures.js';

const EVENTS = [
  'applicationCreated',
  'candidateStageChange',
  'candidateArchiveChange',
  'candidateHired',
  'candidateDeleted',
  'contactCreated',
  'contactUpdated',
];

const eventSchema = z.object({ token: z.string(), triggeredAt: f.id, signature: z.string() });
const hookSchema = z.object({
  event: f.text,
  url: f.text,
  configuration: f.object({ signatureToken: z.string() }),
});

export const leverWebhooks: Webhooks<{ webhook_secret?: string }> = {
  secret: (credentials) => credentials.webhook_secret,

  /** Each event's webhook has a signature token of its own, so the secret lists them all. */
  verify({ body }, secret) {
    const event = tryJson(body, eventSchema);
    const tokens = secret.match(/[^\s,]+/g) ?? [];
    return tokens.some(
      (token) => event && secretsMatch(event.signature, hmacOf(token, event.token, event.triggeredAt)),
    );
  },

  /** The signature does not cover the event's data, so none of it is used. The feed of deletions tells of those. */
  read({ body }) {
    const event = tryJson(body, eventSchema);
    return event && { id: `${event.token} ${event.triggeredAt}`, hint: { changed: ['opportunities'] } };
  },

  async register({ api, url }) {
    const { data: known } = await api.json({ path: '/webhooks' }, z.object({ data: f.list(hookSchema) }));
    const tokens = [];
    for (const event of EVENTS) {
      const hook =
        known.find((old) => old.url === url && old.event === event) ??
        (await api.write({ path: '/webhooks', json: { url, event } }, z.object({ data: hookSchema }))).data;
      tokens.push(hook.configuration?.signatureToken);
    }
    return tokens.filter(Boolean).join(',');
  },
};
