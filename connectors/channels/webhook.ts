import { Webhook } from 'standardwebhooks';
import type { SendResult } from '../../core/endpoints/attempts.js';
import type { EndpointSettings } from '../../core/endpoints/endpoint.js';
import { messageOfEvent } from '../../core/events.js';
import { stringifyJson } from '../../core/json.js';
import { currentTraceparent } from '../../core/tracing.js';
import { basicAuth } from '../http/headers.js';
import { komboWebhookBody } from '../providers/kombo/outbound.js';
import { signKomboWebhook } from '../providers/kombo/webhooks.js';
import { postJson, type ChannelContext, type Message } from './channel.js';

type WebhookSettings = Extract<EndpointSettings, { type: 'webhook' }>;

export function sendWebhook(
  context: ChannelContext,
  settings: WebhookSettings,
  message: Message,
): Promise<SendResult> {
  const { body, headers } =
    settings.format === 'kombo' ? inKomboFormat(settings, message) : inKadoaFormat(settings, message);
  const auth = authHeaders(settings);
  const login = settings.auth?.type === 'basic' ? [settings.auth.username, settings.auth.password] : [];
  const secrets = [
    ...Object.values(auth).flatMap((value) => value.split(' ')),
    ...login,
    settings.secret ?? '',
  ];
  const traceparent = currentTraceparent();
  const allHeaders = { ...(traceparent && { traceparent }), ...auth, ...headers };
  return postJson(context, { url: settings.url, body, headers: allHeaders, secrets });
}

function inKadoaFormat({ secret = '', retiring }: WebhookSettings, { event }: Message) {
  const { id, type, createdAt } = event;
  const secrets = retiring && retiring.until > Date.now() ? [secret, retiring.secret] : [secret];
  return signedAsKadoa({ id, eventType: type, timestamp: createdAt, data: messageOfEvent(event) }, secrets);
}

/** Kadoa's body, signed as Standard Webhooks says. */
export function signedAsKadoa(
  event: { id: string; eventType: string; timestamp: string; data: unknown },
  secrets: string[],
): { body: string; headers: Record<string, string> } {
  const { id, eventType } = event;
  const body = stringifyJson(event);
  const now = new Date();
  const headers = {
    'x-kadoa-event': eventType,
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
    'webhook-signature': secrets.map((key) => new Webhook(key).sign(id, now, body)).join(' '),
  };
  return { body, headers };
}

function inKomboFormat({ secret = '' }: WebhookSettings, { event, source }: Message) {
  // Kombo's guides verify a signature by serializing the parsed body again with this indent.
  const body = stringifyJson(komboWebhookBody(event, source), 2);
  return { body, headers: { 'x-kombo-signature': signKomboWebhook(body, secret) } };
}

function authHeaders({ auth }: WebhookSettings): Record<string, string> {
  if (!auth) return {};
  if (auth.type === 'bearer') return { authorization: `Bearer ${auth.token}` };
  return auth.type === 'basic' ? { authorization: basicAuth(auth.username, auth.password) } : auth.headers;
}
