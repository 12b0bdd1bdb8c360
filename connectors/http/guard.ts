import ipaddr from 'ipaddr.js';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { connect, isIP, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../core/errors.js';
import { inRange, isInternalName, portOf, rangeIn, withoutBrackets, type Range } from './hosts.js';
import { ProxySettings } from './proxy-settings.js';
import { inTime, type HttpProxy } from './proxy.js';

export class BlockedAddressError extends Error {
  override name = 'BlockedAddressError';

  /** Without an `address`, the name itself is at fault. */
  constructor(host: string, address?: string) {
    super(
      address
        ? `${host === address ? host : `${host} resolves to ${address}, which`} is not a public address. ` +
            'To reach it, add its range to SYNCLINE_ALLOW_HOSTS, such as "127.0.0.1/32".'
        : `${host} is an internal name that does not resolve here, so its address cannot be checked. ` +
            'To reach it, make it resolve on this machine, and add its range to SYNCLINE_ALLOW_HOSTS.',
    );
  }
}

type Address = { address: string; family: number };
export type Lookup = (host: string) => Promise<Address[]>;

/** Behind a proxy, a firewall may drop questions about outside names, and the resolver waits longer than a webhook. */
const LOOKUP_PATIENCE_MS = 3000;
const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');
const NAT64 = ipaddr.parseCIDR('64:ff9b::/96');

function parseRange(text: string): Range {
  const range = rangeIn(text);
  if (range) return range;
  throw new InputError(
    `SYNCLINE_ALLOW_HOSTS: "${text}" is not an address range. Write CIDRs, such as "10.1.0.0/16".`,
  );
}

/** The one way out of the process. It refuses every address that is neither public nor allowed by name. */
export class OutboundGuard {
  private readonly allowed: Range[];
  private readonly lookups = new Map<string, Promise<Address[]>>();

  constructor(
    allowedRanges: readonly string[] = [],
    private readonly resolve: Lookup = (host) => lookup(host, { all: true }),
    readonly proxies = new ProxySettings(),
  ) {
    this.allowed = allowedRanges.map(parseRange);
  }

  permits(text: string): boolean {
    let address = ipaddr.process(text);
    // On an IPv6-only network every IPv4 host appears under this prefix, so judge the host behind it.
    if (inRange(address, NAT64)) address = ipaddr.fromByteArray(address.toByteArray().slice(12));
    if (this.allowed.some((range) => inRange(address, range))) return true;
    return address.range() === 'unicast' && (address.kind() === 'ipv4' || inRange(address, GLOBAL_IPV6));
  }

  /** Throws if the host has none. */
  async permittedAddresses(hostname: string): Promise<[Address, ...Address[]]> {
    const host = withoutBrackets(hostname);
    const found = isIP(host) ? [{ address: host, family: isIP(host) }] : await this.resolve(host);
    const [first, ...others] = found.filter(({ address }) => this.permits(address));
    if (!first) throw new BlockedAddressError(host, found[0]?.address ?? 'nothing');
    return [first, ...others];
  }

  /** For HTTPS and WebSockets: a connection to the URL's host, through the proxy if one applies. No TLS is on it yet. */
  async connectTo(url: URL): Promise<Socket> {
    const proxy = await this.checkedProxyFor(url);
    return proxy ? proxy.tunnel(url) : this.connect(url.hostname, portOf(url));
  }

  /** For `http:`. Most proxies tunnel only to port 443, so this leads to the proxy itself, which is asked for whole URLs. */
  async connectPlainly(url: URL): Promise<{ socket: Socket; proxy?: HttpProxy }> {
    const proxy = await this.checkedProxyFor(url);
    return { proxy, socket: await (proxy ? proxy.connect() : this.connect(url.hostname, portOf(url))) };
  }

  /**
   * The proxy for a URL, once its host has passed. The proxy chooses among a name's addresses, so all must be
   * permitted. A network with a proxy often has no outside DNS, so a public name that does not resolve here passes.
   */
  private async checkedProxyFor(url: URL): Promise<HttpProxy | undefined> {
    const proxy = this.proxies.proxyFor(url);
    if (!proxy) return undefined;
    const host = withoutBrackets(url.hostname);
    const found = isIP(host) ? [{ address: host }] : await this.addressesKnownHere(host);
    const refused = found.find(({ address }) => !this.permits(address));
    if (refused || (found.length === 0 && isInternalName(host)))
      throw new BlockedAddressError(host, refused?.address);
    return proxy;
  }

  /** One lookup for each name at a time, since one that hangs holds a thread of Node's small pool. */
  private addressesKnownHere(host: string): Promise<Address[]> {
    let found = this.lookups.get(host);
    if (!found) {
      const answer = this.resolve(host)
        .catch(() => [])
        .finally(() => this.lookups.delete(host));
      found = Promise.race([answer, sleep(LOOKUP_PATIENCE_MS, [], { ref: false })]);
      this.lookups.set(host, found);
    }
    return found;
  }

  /** Never through a proxy. Dials only addresses that it has just checked, so a DNS answer cannot change in between. */
  async connect(hostname: string, port: number): Promise<Socket> {
    const host = withoutBrackets(hostname);
    const permitted = await this.permittedAddresses(host);
    const [first] = permitted;

    const socket = connect({
      // Given a name in an odd numeric form, Node still asks `lookup`, so no second resolver is involved.
      host,
      port,
      noDelay: true,
      autoSelectFamily: true,
      lookup: (_host, { all }, done) =>
        setImmediate(() => (all ? done(null, permitted) : done(null, first.address, first.family))),
    });
    await inTime(socket, `${host}:${port}`, once(socket, 'connect'));
    return socket;
  }
}
