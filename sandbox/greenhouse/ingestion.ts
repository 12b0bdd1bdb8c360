import { z } from 'zod';
import { JOB_TITLES } from '../kit/fiction.js';
import { startServer, type Reply, type SandboxRequest, type SandboxServer } from '../kit/index.js';
import { OAuth, OAUTH_DEFAULTS, tokenParameters, type OAuthSettings } from '../kit/oauth.js';
import { personOf, pick } from '../kit/fields.js';
import {
  Records,
  type Controls,
  type Fields,
  type Model,
  type RecordsOptions,
  type Row,
} from '../kit/records.js';
import { basicOf, jsonOf, Refusal, refusing } from '../kit/requests.js';

export interface IngestionSettings extends OAuthSettings {
  /** For Basic auth, which also needs `On-Behalf-Of: <userEmail>` on every request. */
  apiKey: string;
  userEmail: string;
}

/** Models: `jobs` (served only while `status` is `open`), `prospect_pools`, `candidates`. None has timestamps. */
export interface IngestionSandbox extends SandboxServer, Controls {
  /** Takes the client's id and secret as Basic auth or as parameters. There is no client-credentials grant. */
  tokenUrl: string;
  authorizeUrl: string;
  /** Holds the credentials. Assign to it to change the stand-in's behaviour. */
  settings: IngestionSettings;
  /** `connect()` gives an access and a refresh token. */
  oauth: OAuth;
  /** Every candidate that was posted and accepted, with its defaults filled in. A repeat makes a duplicate. */
  posted: Fields[];
}

const MODELS: Record<string, Model> = {
  jobs: {
    count: 6,
    seed: ({ nth, index }) => ({ name: nth(JOB_TITLES), status: 'open', public: index !== 5 }),
  },
  prospect_pools: {
    count: 1,
    seed: () => ({ name: 'Future hires', stages: [{ id: 1, name: 'Not contacted' }] }),
  },
  candidates: {
    count: 4,
    seed: (seed) => ({
      name: personOf(seed).name,
      external_id: `seed-${seed.index}`,
      job_id: seed.link('jobs').id,
    }),
    view: (row, records) => ({
      id: row.id,
      ...pick(row, 'name external_id'),
      applications: [
        {
          id: applicationId(row),
          job: records.find('jobs', row.job_id)?.name,
          status: row.status ?? 'active',
          stage: row.stage ?? 'Application Review',
          profile_url: profileUrl(row),
        },
      ],
    }),
  },
};

const applicationId = ({ id }: Row) => Number(id) + 1;
const profileUrl = ({ id }: Row) => `https://app.example.com/people/${id}`;

const text = z.string().min(1);
const typed = (key: string) => z.array(z.strictObject({ [key]: text, type: text }));
const candidateBody = z
  .strictObject({
    job_id: z.int(),
    company: text,
    title: text,
    resume: z.url(),
    notes: text,
    emails: typed('email'),
    phone_numbers: typed('phone_number'),
    addresses: typed('address'),
    websites: typed('url'),
    social_media: z.array(z.strictObject({ url: text })),
    referrer: z.strictObject({ email: text, first_name: text, last_name: text }),
    prospect_pool_id: z.int(),
    prospect_pool_stage_id: z.int(),
    prospect_owner_email: text,
  })
  .partial()
  .extend({ first_name: text, last_name: text, external_id: text, prospect: z.boolean().default(true) });

const refusal = (status: number, message: string, field?: string) =>
  new Refusal({ status, body: { errors: [{ message, field }] } });

/** `url` includes `/v1/partner`. */
export async function startIngestionSandbox(
  options: RecordsOptions & Partial<IngestionSettings> = {},
): Promise<IngestionSandbox> {
  const settings = {
    ...OAUTH_DEFAULTS,
    apiKey: 'sandbox-api-key',
    userEmail: 'recruiter@example.com',
    ...options,
  };
  const id = (serial: number) => 520_000_000_000 + serial * 2;
  const data = new Records(MODELS, { id, created: () => ({}), updated: () => ({}) }, options);
  const oauth = new OAuth(settings, data.clock);
  const posted: Fields[] = [];

  function validated(body: unknown): z.infer<typeof candidateBody> {
    const { data: candidate, error } = candidateBody.safeParse(body);
    if (error) throw refusal(422, error.issues[0]?.message ?? 'Invalid', error.issues[0]?.path.join('.'));
    const needsJob = !candidate.prospect || candidate.job_id !== undefined;
    if (needsJob && data.find('jobs', candidate.job_id)?.status !== 'open')
      throw refusal(422, 'Must be the id of an open job', 'job_id');
    return candidate;
  }

  function postCandidates(request: SandboxRequest): unknown {
    const body = jsonOf(request);
    const created = [body]
      .flat()
      .map(validated)
      .map((candidate) => {
        const { first_name, last_name, external_id, job_id } = candidate;
        const row = data.insert('candidates', { name: `${first_name} ${last_name}`, external_id, job_id });
        posted.push(candidate);
        return { id: row.id, application_id: applicationId(row), external_id, profile_url: profileUrl(row) };
      });
    return Array.isArray(body) ? created : created[0];
  }

  function getCandidates({ query }: SandboxRequest): Row[] {
    if (!query.candidate_ids) throw refusal(422, 'Is required', 'candidate_ids');
    const found = query.candidate_ids.split(',').flatMap((wanted) => data.find('candidates', wanted) ?? []);
    return found.map((row) => data.view('candidates', row));
  }

  const user = { id: 1, first_name: 'Maya', last_name: 'Ito', full_name: 'Maya Ito' };
  const routes: Record<string, { scope?: string; answer: (request: SandboxRequest) => unknown }> = {
    'POST /v1/partner/candidates': { scope: 'candidates.create', answer: postCandidates },
    'GET /v1/partner/candidates': { scope: 'candidates.view', answer: getCandidates },
    'GET /v1/partner/jobs': { scope: 'jobs.view', answer: () => data.where('jobs', { status: 'open' }) },
    'GET /v1/partner/prospect_pools': {
      scope: 'prospect_pools.view',
      answer: () => data.where('prospect_pools'),
    },
    'GET /v1/partner/current_user': { answer: () => ({ ...user, email: settings.userEmail }) },
  };

  function handle(request: SandboxRequest): Reply {
    const key = `${request.method} ${request.path}`;
    if (key === 'GET /oauth/authorize') return oauth.authorize(request);
    if (key === 'POST /oauth/token') {
      const { client_id = '', client_secret = '' } = tokenParameters(request);
      const credentials = basicOf(request) ?? `${client_id}:${client_secret}`;
      return oauth.token(request, ['authorization_code', 'refresh_token'], credentials);
    }
    const grant = oauth.grantOf(request);
    if (!grant && basicOf(request) !== `${settings.apiKey}:`) throw refusal(401, 'Invalid credentials');
    if (!grant && request.headers['on-behalf-of'] !== settings.userEmail)
      throw refusal(401, 'On-Behalf-Of must be the email of a user');
    const route = routes[key];
    if (!route) throw refusal(404, 'Not found');
    if (route.scope && grant?.scopes?.includes(route.scope) === false) throw refusal(403, 'Missing scope');
    return { status: 200, body: route.answer(request) };
  }

  const server = await startServer(refusing(handle), data.clock, '/v1/partner');
  const oauthUrl = `${new URL(server.url).origin}/oauth`;
  const urls = { tokenUrl: `${oauthUrl}/token`, authorizeUrl: `${oauthUrl}/authorize` };
  return { ...server, ...data.controls, ...urls, settings, oauth, posted };
}
