import { randomUUID } from 'node:crypto';
import type { LoggedAttempt, SendResult } from '../../core/endpoints/attempts.js';
import type { EndpointSettings } from '../../core/endpoints/endpoint.js';
import type { ChannelContext, Message } from './channel.js';
import { sendEmail } from './email.js';
import { sendToSlack } from './slack.js';
import { sendWebhook } from './webhook.js';

export type Sent = SendResult & Pick<LoggedAttempt, 'event_id' | 'event_type' | 'duration_ms'>;

/** Tries once. It rejects only if aborted. */
export async function send(
  context: ChannelContext,
  settings: EndpointSettings,
  message: Message,
): Promise<Sent> {
  const startedAt = Date.now();
  const result = await sendByChannel(context, settings, message);
  return {
    ...result,
    event_id: message.event.id,
    event_type: message.event.type,
    duration_ms: Date.now() - startedAt,
  };
}

function sendByChannel(
  context: ChannelContext,
  settings: EndpointSettings,
  message: Message,
): Promise<SendResult> {
  switch (settings.type) {
    case 'webhook':
      return sendWebhook(context, settings, message);
    case 'slack':
      return sendToSlack(context, settings, message);
    case 'email':
      return sendEmail(context, settings, message);
  }
}

export function testMessage(): Message {
  const payload = { message: 'This endpoint receives events from Syncline.' };
  return {
    event: { id: randomUUID(), type: 'test', createdAt: new Date().toISOString(), payload, differences: [] },
  };
}
