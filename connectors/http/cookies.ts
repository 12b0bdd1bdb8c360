/** The cookies of one chain of redirects, as a sharing link sets them. Each goes back to its own origin alone. */
export class ChainCookies {
  private readonly byOrigin = new Map<string, Map<string, string>>();

  keep(setCookie: string | string[] | undefined, { origin }: URL): void {
    const cookies = this.byOrigin.get(origin) ?? new Map<string, string>();
    this.byOrigin.set(origin, cookies);
    for (const line of [setCookie ?? []].flat()) {
      const [, name, value] = /^\s*([^=;\s]+)\s*=\s*([^;]*)/.exec(line) ?? [];
      if (!name) continue;
      if (value && !/;\s*max-age=(0|-)/i.test(line)) cookies.set(name, value);
      else cookies.delete(name);
    }
  }

  /** They follow any cookies that the caller sends itself. */
  addTo(headers: Record<string, string>, { origin }: URL): Record<string, string> {
    const kept = [...(this.byOrigin.get(origin) ?? [])].map(([name, value]) => `${name}=${value}`);
    if (kept.length === 0) return headers;
    const header = Object.keys(headers).find((name) => name.toLowerCase() === 'cookie') ?? 'cookie';
    return { ...headers, [header]: [headers[header] ?? [], kept].flat().join('; ') };
  }
}
