/** The calls of Kombo's AI Apply that are safe to repeat. */
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { InputError } from '../../core/errors.js';
import { formSchema, optionKeySchema, questionKeySchema } from '../../core/forms/model.js';
import { isJsonObject } from '../../core/json.js';
import { ProviderError } from '../../connectors/engine/errors.js';
import { problemFromFailure, problemFromStatus, readJson } from '../../connectors/engine/responses.js';
import type { HttpClient } from '../../connectors/http/client.js';
import { diagnoseKombo } from '../../connectors/providers/kombo/errors.js';

export interface KomboAccount {
  apiKey: string;
  /** Includes `/v1`. Default: the EU region. */
  baseUrl?: string;
}

const SITE_LABEL = 'Syncline';

const siteSchema = z.object({ id: z.string(), label: z.string() });
const postingSchema = z.object({
  id: z.string(),
  availability: z.enum(['APPLYABLE', 'PENDING', 'ARCHIVED', 'UNAVAILABLE']),
});
const applicationSchema = z.object({ id: z.string(), status: z.string() });

/** Kombo adds unified keys from time to time. One that we do not know is as good as none. */
function withoutUnknownKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutUnknownKeys);
  if (!isJsonObject(value)) return value;
  const keySchema = 'block_type' in value ? questionKeySchema : optionKeySchema;
  return {
    ...value,
    unified_key: keySchema.safeParse(value.unified_key).data ?? null,
    children: withoutUnknownKeys(value.children),
    options: withoutUnknownKeys(value.options ?? null),
  };
}

const inquirySchema = z.object({
  application_form: z.preprocess(withoutUnknownKeys, formSchema),
  submission_token: z.string(),
});

export type Posting = z.infer<typeof postingSchema>;

export class KomboApi {
  readonly url: string;
  readonly headers: Record<string, string>;

  constructor(
    private readonly http: HttpClient,
    { apiKey, baseUrl = 'https://api.kombo.dev/v1' }: KomboAccount,
    private readonly signal?: AbortSignal,
  ) {
    this.url = `${baseUrl.replace(/\/+$/, '')}/ai-apply`;
    this.headers = { authorization: `Bearer ${apiKey}`, 'content-type': 'application/json' };
  }

  /** Postings cannot be looked up by URL, so each gets a job code made from it. */
  async ensurePosting(url: string): Promise<Posting> {
    const job_code = `syncline-${createHash('sha256').update(url).digest('hex').slice(0, 24)}`;
    const known = await this.find(`/postings?job_codes=${job_code}`, postingSchema);
    if (known) return known;
    const site =
      (await this.find('/career-sites?page_size=250', siteSchema, ({ label }) => label === SITE_LABEL)) ??
      (await this.call('/career-sites', siteSchema, { label: SITE_LABEL }));
    return this.call('/postings', postingSchema, { career_site_id: site.id, url, job_code });
  }

  posting(id: string): Promise<Posting | undefined> {
    return this.find(`/postings?ids=${encodeURIComponent(id)}`, postingSchema);
  }

  inquire(postingId: string): Promise<z.infer<typeof inquirySchema>> {
    return this.call(`/postings/${encodeURIComponent(postingId)}/inquire`, inquirySchema, {});
  }

  application(id: string): Promise<z.infer<typeof applicationSchema> | undefined> {
    return this.find(`/applications?ids=${encodeURIComponent(id)}`, applicationSchema);
  }

  private async find<T>(
    path: string,
    item: z.ZodType<T>,
    wanted: (item: T) => boolean = () => true,
  ): Promise<T | undefined> {
    const pageSchema = z.object({ results: z.array(item), next: z.string().nullish() });
    for (let cursor = ''; ;) {
      const { results, next } = await this.call(path + cursor, pageSchema);
      const found = results.find(wanted);
      if (found || !next) return found;
      cursor = `&cursor=${encodeURIComponent(next)}`;
    }
  }

  /** Throws an `InputError` if the key is refused, and a `ProviderError` for any other fault. */
  private async call<T>(path: string, data: z.ZodType<T>, json?: object): Promise<T> {
    const { headers, signal } = this;
    const response = await this.http
      .send({
        url: this.url + path,
        method: json ? 'POST' : 'GET',
        headers,
        body: JSON.stringify(json),
        signal,
      })
      .catch((error: unknown) => {
        throw new ProviderError(problemFromFailure('Kombo', error));
      });
    const problem = diagnoseKombo(response) ?? problemFromStatus('Kombo', response.status);
    if (problem?.kind === 'credentials') {
      throw new InputError(
        'Kombo refused the API key for AI Apply. Check the key, and that the base URL is its region.',
      );
    }
    if (problem) throw new ProviderError(problem);
    return readJson('Kombo', response, z.object({ data })).data;
  }
}
