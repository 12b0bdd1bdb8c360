/** Which job of which ATS a posting's URL names. */

export interface JobAddress {
  provider: string;
  /** The provider's id of the job, or of one of its posts. */
  remoteId: string;
  /** Set where each customer counts their jobs from one, so that the id alone does not say whose it is. */
  site?: string;
}

const UUID = '([\\da-f]{8}(?:-[\\da-f]{4}){3}-[\\da-f]{12})';

/** Each is tried on the host, the path and the query. */
const WORLDWIDE_IDS = {
  lever: new RegExp(`^jobs(?:\\.eu)?\\.lever\\.co/[^/]+/${UUID}`),
  ashby: new RegExp(`^jobs\\.ashbyhq\\.com/[^/]+/${UUID}|[?&]ashby_jid=${UUID}`),
  workable: /^[\w-]+\.workable\.com\/(?:[^/]+\/)?j\/(\w+)/,
};
const IDS_OF_A_SITE = {
  personio: /\/job\/(\d+)(?:[/?]|$)/,
  bamboohr: /\/careers\/(\d+)(?:[/?]|$)|\/jobs\/view\.php\?(?:.*&)?id=(\d+)/,
  odoo: /\/jobs\/(?:apply\/|detail\/)?(?:[^/?]*-)?(\d+)\/?(?:\?|$)/,
};

/** Personio serves each site under two domains. */
export function siteOf(url: string): string | undefined {
  return URL.parse(url)
    ?.hostname.replace(/^www\./, '')
    .replace(/\.personio\.com$/, '.personio.de');
}

export function addressesIn(url: string): JobAddress[] {
  const { hostname = '', pathname = '', search = '' } = URL.parse(url) ?? {};
  const find = (patterns: Record<string, RegExp>, site?: string) =>
    Object.entries(patterns).flatMap(([provider, pattern]) => {
      const remoteId = pattern
        .exec(hostname + pathname + search)
        ?.slice(1)
        .find(Boolean);
      return remoteId ? [{ provider, remoteId, site }] : [];
    });
  return [...find(WORLDWIDE_IDS), ...find(IDS_OF_A_SITE, siteOf(url))];
}
