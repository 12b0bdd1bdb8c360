import { DAY, SECOND } from '../../core/duration.js';

type Headers = Record<string, string | undefined>;

export function numberHeader(headers: Headers, name: string): number | undefined {
  const text = headers[name]?.trim();
  return text && /^\d+(\.\d+)?$/.test(text) ? Number(text) : undefined;
}

/** The other side's clock, which may differ from ours. */
export function serverTime(headers: Headers): number | undefined {
  return Date.parse(headers.date ?? '') || undefined;
}

/** `Retry-After` in either form, seconds or a date, capped at a day. */
export function retryAfterMs(headers: Headers): number | undefined {
  const seconds = numberHeader(headers, 'retry-after');
  const ms =
    seconds === undefined
      ? Date.parse(headers['retry-after'] ?? '') - (serverTime(headers) ?? Date.now())
      : seconds * SECOND;
  return Number.isNaN(ms) ? undefined : Math.min(Math.max(ms, 0), DAY);
}

export function basicAuth(username: string, password = ''): string {
  return `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
}
