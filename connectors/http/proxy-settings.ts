import ipaddr from 'ipaddr.js';
import { isIP } from 'node:net';
import { networkInterfaces } from 'node:os';
import { inRange, isLoopback, isSecure, portOf, rangeIn, withoutBrackets } from './hosts.js';
import { HttpProxy } from './proxy.js';

type Variables = Readonly<Record<string, string | undefined>>;
type Exemption = (host: string, port: number) => boolean;

/** An entry of NO_PROXY. Undici's own reader knows no CIDRs, which most clusters' lists hold. */
function exemptionOf(entry: string): Exemption {
  if (entry === '*') return () => true;
  const [, name = entry, onlyPort] = /^([^:]+|\[.*]):(\d+)$/.exec(entry) ?? [];
  const range = rangeIn(withoutBrackets(name));
  const domain = name.replace(/^\*?\.|\.$/g, '');
  const covers = (host: string) =>
    range ? isIP(host) > 0 && inRange(ipaddr.process(host), range) : `.${host}`.endsWith(`.${domain}`);
  return (host, port) => covers(host) && (!onlyPort || Number(onlyPort) === port);
}

function ownAddresses(): string[] {
  return Object.values(networkInterfaces()).flatMap((all = []) => all.map(({ address }) => address));
}

/** Which proxy, if any, HTTPS_PROXY, HTTP_PROXY and NO_PROXY choose for a URL. */
export class ProxySettings {
  private readonly plain?: string;
  private readonly secure?: string;
  private readonly exemptions: Exemption[];

  constructor(private readonly env: Variables = {}) {
    const firstSet = (...names: string[]) => names.find((name) => env[name]?.trim());
    this.plain = firstSet('http_proxy', 'HTTP_PROXY');
    this.secure = firstSet('https_proxy', 'HTTPS_PROXY') ?? this.plain;
    const listed = (env.no_proxy || env.NO_PROXY || '').toLowerCase().split(/[\s,]+/);
    this.exemptions = this.isSet ? [...listed, ...ownAddresses()].filter(Boolean).map(exemptionOf) : [];
  }

  get isSet(): boolean {
    return this.secure !== undefined;
  }

  /** A value that is no proxy's URL fails only here, so that it stops nothing that stays on this machine. */
  proxyFor(url: URL): HttpProxy | undefined {
    const variable = isSecure(url) ? this.secure : this.plain;
    if (!variable) return undefined;
    const host = withoutBrackets(url.hostname).replace(/\.$/, '');
    if (isLoopback(host) || this.exemptions.some((exempts) => exempts(host, portOf(url)))) return undefined;
    return this.proxyIn(variable);
  }

  all(): HttpProxy[] {
    return [...new Set([this.secure, this.plain])].flatMap((name) => (name ? [this.proxyIn(name)] : []));
  }

  private proxyIn(variable: string): HttpProxy {
    return new HttpProxy(variable, this.env[variable]?.trim() ?? '');
  }
}
