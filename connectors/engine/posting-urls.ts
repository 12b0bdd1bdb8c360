/** How the URL of a public posting names a job, so that AI Apply can go through the provider's `apply`. */

export interface PostingUrls<Credentials, Settings> {
  /** Tried on the host, the path and the query. Its first group that matches is the job's `remote_id`. */
  pattern: RegExp;
  /** The id is that of one of the job's `job_postings`. */
  namesPost?: boolean;
  /** Whether this customer takes the application. Needed where each customer counts their jobs from one. */
  takes?(posting: { url: string; postUrl: string; credentials: Credentials; settings: Settings }): boolean;
}

export const UUID = '[\\da-f]{8}(?:-[\\da-f]{4}){3}-[\\da-f]{12}';

export function idIn(url: string, { pattern }: { pattern: RegExp }): string | undefined {
  const { hostname = '', pathname = '', search = '' } = URL.parse(url) ?? {};
  return pattern
    .exec(hostname + pathname + search)
    ?.slice(1)
    .find(Boolean);
}

export function isSameSite(url: string, other: string): boolean {
  const siteOf = (text: string) => URL.parse(text)?.hostname.replace(/^www\./, '');
  return siteOf(url) !== undefined && siteOf(url) === siteOf(other);
}
