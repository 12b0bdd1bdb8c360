import { createHmac } from 'node:crypto';
import type { Random } from '../kit/index.js';
import { postWebhook } from '../kit/webhooks.js';

export interface WebhookEvent {
  id: string;
  type: string;
  data: unknown;
}

export function signWebhook(body: string, secret: string): string {
  return createHmac('sha256', secret).update(body).digest('base64url');
}

/** Sends only when asked, and once: a send resolves with the HTTP status, or rejects if nothing answers. */
export class Webhooks {
  url: string | undefined;
  readonly sent: WebhookEvent[] = [];

  constructor(
    private readonly secret: string,
    private readonly random: Random,
  ) {}

  send(type: string, data: unknown): Promise<number> {
    const event = { id: this.random.id(), type, data };
    this.sent.push(event);
    return this.resend(event);
  }

  /** The same event again, under the same id. Default: the last one. */
  async resend(event = this.sent.at(-1)): Promise<number> {
    if (!event) throw new Error('No webhook has been sent yet.');
    if (!this.url) throw new Error('Set webhooks.url before sending a webhook.');
    const body = JSON.stringify(event, null, 2);
    return postWebhook(this.url, body, { 'X-Kombo-Signature': signWebhook(body, this.secret) });
  }
}
