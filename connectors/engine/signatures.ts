import { createHash, createHmac, timingSafeEqual } from 'node:crypto';

const digest = (text: string) => createHash('sha256').update(text).digest();

/** Compares in constant time, whatever the lengths. */
export function secretsMatch(given: string | undefined, expected: string): boolean {
  return given !== undefined && timingSafeEqual(digest(given), digest(expected));
}

/** HMAC-SHA256 of the parts, one after the other, in hex. */
export function hmacOf(secret: string, ...parts: (string | Buffer)[]): string {
  return parts.reduce((hmac, part) => hmac.update(part), createHmac('sha256', secret)).digest('hex');
}
