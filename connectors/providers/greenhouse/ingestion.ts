import { z } from 'zod';
import { headerTextSchema } from '../../../core/schemas.js';
import * as ats from '../../../core/unified/ats.js';
import {
  addressLine,
  answersAsText,
  applyInputSchema,
  warnOfExtras,
  type Applied,
} from '../../../core/unified/new-application.js';
import { createdApplication } from '../../engine/applied.js';
import * as f from '../../engine/fields.js';
import { defineProvider, type Model } from '../../engine/provider.js';
import { mapping, view } from '../../engine/unified.js';
import { applicantOf, defineWrite, type WriteContext } from '../../engine/writes.js';
import { basicAuth } from '../../http/headers.js';
import { diagnoseGreenhouse } from './errors.js';
import { authorizeUrlBeside, tokenUrlOf, urlFields } from './oauth.js';

const TOKEN_URL = 'https://api.greenhouse.io/oauth/token';
const secret = headerTextSchema('Give it, or leave it out').optional();

const wholeList = (path: string): Model => ({
  fetchPage: async ({ api }) => ({ rows: await api.json({ path }, z.array(z.unknown())), next: null }),
});

const postedSchema = z.object({ id: f.id, application_id: f.id, profile_url: f.text });

/** Candidates can be read only by Greenhouse's id, so after an unknown outcome a person must look. */
function postCandidate({ step, actor }: WriteContext<unknown>, json: object) {
  return step('candidate', { send: () => actor.write({ path: '/candidates', json }, postedSchema) });
}

const createCandidate = defineWrite({
  input: z
    .looseObject({
      first_name: z.string().min(1),
      last_name: z.string().min(1),
      external_id: z.string().min(1),
      job_id: z.int().optional(),
      prospect: z.boolean().optional(),
    })
    .refine(
      ({ job_id, prospect }) => prospect !== false || job_id,
      'Give job_id, or leave the candidate a prospect',
    ),
  subject: ({ external_id }) => `candidate ${external_id}`,
  changes: [],
  async run(context) {
    // Greenhouse's default is a prospect even when a job is named.
    const { id, ...rest } = await postCandidate(context, {
      prospect: !context.input.job_id,
      ...context.input,
    });
    return { candidate_id: id, ...rest };
  },
});

const apply = defineWrite({
  input: applyInputSchema,
  subject: applicantOf,
  changes: [],
  async run(context): Promise<Applied> {
    const { input, idOf, writeId } = context;
    const { candidate, attachments } = input.request;
    const address = addressLine(candidate);
    const resume = attachments.find(({ type, data_url }) => type === 'CV' && data_url);
    const posted = await postCandidate(context, {
      prospect: false,
      job_id: Number(input.job.remote_id),
      external_id: writeId,
      first_name: candidate.first_name,
      last_name: candidate.last_name,
      company: candidate.company ?? undefined,
      title: candidate.title ?? undefined,
      resume: resume?.data_url,
      notes: answersAsText(input) || undefined,
      emails: [{ email: candidate.email_address, type: 'personal' }],
      phone_numbers: candidate.phone_number ? [{ phone_number: candidate.phone_number, type: 'mobile' }] : [],
      addresses: address ? [{ address, type: 'home' }] : [],
      social_media: candidate.social_links,
    });
    const unsent = attachments
      .filter((attachment) => attachment !== resume)
      .map(({ name }) => ({
        message: `"${name}" was not sent: this API takes only a CV, and only as data_url.`,
      }));
    return {
      data: createdApplication(input, { candidate: posted.id, application: posted.application_id }, idOf),
      warnings: [...unsent, ...warnOfExtras('The Ingestion API', input.request)],
    };
  },
});

export const greenhouseIngestion = defineProvider({
  name: 'greenhouse-ingestion',
  title: "Greenhouse's Candidate Ingestion API",
  credentials: z
    .strictObject({
      api_key: secret,
      on_behalf_of: z.email().optional().describe('With api_key: the email of the user to act as'),
      client_id: secret,
      client_secret: secret,
      refresh_token: secret,
      access_token: secret,
    })
    .refine(
      (given) =>
        given.api_key ? given.on_behalf_of : (given.access_token ?? (given.client_id && given.client_secret)),
      'Give api_key with on_behalf_of, the email of a Greenhouse user. Or, for OAuth, make a connect link with your client_id and client_secret',
    ),
  settings: z.strictObject(urlFields),
  defaultSchedule: { every: '1h' },

  baseUrl: (settings) => settings.base_url ?? 'https://api.greenhouse.io/v1/partner',
  headers: ({ credentials: { api_key, on_behalf_of = '', access_token } }): Record<string, string> =>
    api_key
      ? { authorization: basicAuth(api_key), 'on-behalf-of': on_behalf_of }
      : { authorization: `Bearer ${access_token ?? ''}` },
  oauth: {
    tokenUrl: (settings) => tokenUrlOf(settings, TOKEN_URL),
    consent: {
      url: (settings) => authorizeUrlBeside(tokenUrlOf(settings, TOKEN_URL)),
      scopes: (models) => [...models.map((model) => `${model}.view`), 'candidates.create', 'candidates.view'],
    },
  },
  diagnose: diagnoseGreenhouse,

  models: {
    jobs: { ...wholeList('/jobs'), changedAs: ['ats_jobs'] },
    prospect_pools: wholeList('/prospect_pools'),
  },
  defaultModels: ['jobs'],
  unified: {
    version: 2,
    lists: {
      ats_jobs: mapping(view('jobs', { id: f.id, name: f.text, public: f.flag }), (row) =>
        ats.job({
          remote_id: row.id,
          name: row.name,
          status: 'OPEN',
          visibility: row.public ? 'PUBLIC' : 'UNLISTED',
        }),
      ),
    },
  },
  writes: { create_candidate: createCandidate, apply },
});
