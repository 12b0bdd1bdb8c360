/** What can be told from a host's name or address alone. */
import ipaddr from 'ipaddr.js';
import { isIP } from 'node:net';

export type Range = [ipaddr.IPv4 | ipaddr.IPv6, number];

export function withoutBrackets(hostname: string): string {
  return hostname.replace(/^\[(.*)]$/, '$1');
}

/** Reads a CIDR or a single address. */
export function rangeIn(text: string): Range | undefined {
  if (ipaddr.isValidCIDR(text)) return ipaddr.parseCIDR(text);
  return isIP(text) ? [ipaddr.parse(text), isIP(text) === 4 ? 32 : 128] : undefined;
}

export function inRange(address: Range[0], range: Range): boolean {
  return address.kind() === range[0].kind() && address.match(range);
}

export function isLoopback(hostname: string): boolean {
  const host = withoutBrackets(hostname);
  if (!isIP(host)) return /^localhost\.?$/i.test(host);
  return ['loopback', 'unspecified'].includes(ipaddr.process(host).range());
}

/** A name without a dot, or under a suffix that public DNS never serves. */
export function isInternalName(host: string): boolean {
  return /(^[^.]+|\.(localhost|localdomain|local|internal|intranet|lan|home|corp|svc|arpa))\.*$/i.test(host);
}

export function isSecure({ protocol }: URL): boolean {
  return protocol === 'https:' || protocol === 'wss:';
}

export function portOf(url: URL): number {
  return Number(url.port) || (isSecure(url) ? 443 : 80);
}
