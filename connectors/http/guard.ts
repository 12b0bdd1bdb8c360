import ipaddr from 'ipaddr.js';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { connect, isIP, type Socket } from 'node:net';
import { InputError } from '../../core/errors.js';

export class BlockedAddressError extends Error {
  override name = 'BlockedAddressError';

  constructor(host: string, address: string) {
    super(
      `${host === address ? host : `${host} resolves to ${address}, which`} is not a public address. ` +
        'To reach it, add its range to SYNCLINE_ALLOW_HOSTS, such as "127.0.0.1/32".',
    );
  }
}

type Address = { address: string; family: number };
export type Lookup = (host: string) => Promise<Address[]>;
type Range = [ipaddr.IPv4 | ipaddr.IPv6, number];

const CONNECT_TIMEOUT_MS = 10_000;
const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');
const NAT64 = ipaddr.parseCIDR('64:ff9b::/96');

function parseRange(text: string): Range {
  if (ipaddr.isValidCIDR(text)) return ipaddr.parseCIDR(text);
  if (isIP(text)) return [ipaddr.parse(text), isIP(text) === 4 ? 32 : 128];
  throw new InputError(
    `SYNCLINE_ALLOW_HOSTS: "${text}" is not an address range. Write CIDRs, such as "10.1.0.0/16".`,
  );
}

function withoutBrackets(hostname: string): string {
  return hostname.replace(/^\[(.*)]$/, '$1');
}

function inRange(address: Range[0], range: Range): boolean {
  return address.kind() === range[0].kind() && address.match(range);
}

/** The one way out of the process. It refuses every address that is neither public nor allowed by name. */
export class OutboundGuard {
  private readonly allowed: Range[];

  constructor(
    allowedRanges: readonly string[] = [],
    private readonly resolve: Lookup = (host) => lookup(host, { all: true }),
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

  /** Dials only addresses that it has just checked, so a DNS answer cannot change in between. */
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
    const timer = setTimeout(
      () => socket.destroy(new Error(`Connecting to ${host}:${port} timed out`)),
      CONNECT_TIMEOUT_MS,
    );
    try {
      await once(socket, 'connect');
      return socket;
    } finally {
      clearTimeout(timer);
    }
  }
}
