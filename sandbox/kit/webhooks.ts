import { createHmac } from 'node:crypto';

export const sign = (secret: unknown, text: string) =>
  createHmac('sha256', String(secret)).update(text).digest('hex');

/** Sends once, and resolves with the HTTP status. */
export async function postWebhook(
  url: unknown,
  body: string,
  headers: Record<string, string> = {},
): Promise<number> {
  if (typeof url !== 'string') throw new Error('No webhook is registered for this event.');
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body,
    redirect: 'manual',
    signal: AbortSignal.timeout(30_000),
  });
  await response.arrayBuffer();
  return response.status;
}
