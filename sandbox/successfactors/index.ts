import { generateKeyPair, randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import {
  createClock,
  startServer,
  type Reply,
  type SandboxRequest,
  type SandboxServer,
  type TimeSource,
} from '../kit/index.js';
import { createLogins, type LoginControls } from '../kit/logins.js';
import type { Fields } from '../kit/records.js';
import { routing, type Routes } from '../kit/requests.js';
import { faultIn } from './assertion.js';
import { createCompany, type Company } from './company.js';
import { navigationsOf, odataError, render, shapeOf } from './entities.js';
import { search } from './search.js';

export interface SuccessFactorsSettings {
  companyId: string;
  apiKey: string;
  userId: string;
  /** Fields that the user's role does not show, as `Entity/field`. They come as null. */
  hiddenFields: string[];
  /** The size of the role's target population. */
  visiblePeople: number;
  forbiddenEntities: string[];
}

export type SuccessFactorsSandbox = SandboxServer &
  LoginControls &
  Company['controls'] & {
    settings: SuccessFactorsSettings;
    /** In PEM. Its public half is the one that is registered. */
    privateKey: string;
    /** By entity, such as `FODepartment`. */
    units: Company['units'];
    /** Those that have been begun, and not read to their end. */
    openSnapshots(): number;
    loseSnapshots(): void;
  };

const MOST_ROWS = 1000;
const MOST_OPEN_SNAPSHOTS = 5;

/** `url` is the origin. */
export async function startSuccessFactorsSandbox({
  now,
  ...options
}: { now?: TimeSource } & Partial<SuccessFactorsSettings> = {}): Promise<SuccessFactorsSandbox> {
  const settings: SuccessFactorsSettings = {
    companyId: 'ACME',
    apiKey: 'sandbox-api-key',
    userId: 'sfapi',
    hiddenFields: [],
    visiblePeople: Infinity,
    forbiddenEntities: [],
    ...options,
  };
  const { publicKey, privateKey } = await promisify(generateKeyPair)('rsa', { modulusLength: 2048 });
  const clock = createClock(now);
  const company = createCompany(clock);
  const navigations = navigationsOf(company);
  const logins = createLogins();
  const snapshots = new Map<string, { rows: Fields[]; session: string }>();

  async function grant({ body, headers }: SandboxRequest): Promise<Reply> {
    const form = Object.fromEntries(new URLSearchParams(body));
    const isClient =
      form.company_id === settings.companyId &&
      form.client_id === settings.apiKey &&
      form.grant_type === 'urn:ietf:params:oauth:grant-type:saml2-bearer' &&
      !headers.authorization;
    const errorMessage = isClient
      ? await faultIn(form.assertion ?? '', {
          ...settings,
          publicKey,
          recipient: `${server.url}/oauth/token`,
        })
      : 'Unable to authenticate the client';
    if (errorMessage) {
      logins.countFailure();
      return { status: 401, body: { errorHttpCode: '401', errorMessage } };
    }
    const access_token = logins.issueToken();
    return { status: 200, body: { access_token, token_type: 'Bearer', expires_in: 86_399 } };
  }

  /** Only the session that began a snapshot finds it again. */
  function snapshotFor({ query, headers }: SandboxRequest, find: () => Fields[]) {
    const [id = randomUUID(), from = '0'] = query.$skiptoken?.split('_') ?? [];
    if (!query.$skiptoken) {
      if (snapshots.size >= MOST_OPEN_SNAPSHOTS)
        throw odataError(400, 'COE_SNAPSHOT_BAD_REQUEST', 'Too many snapshots were not read to their end.');
      snapshots.set(id, { rows: find(), session: randomUUID() });
    }
    const snapshot = snapshots.get(id);
    const isOwn =
      headers.cookie?.includes(`JSESSIONID=${snapshot?.session}`) &&
      headers['x-csrf-token'] === snapshot?.session;
    if (!snapshot || (query.$skiptoken && !isOwn))
      throw odataError(
        500,
        'COE_GENERAL_SERVER_FAILURE',
        '[COE0019][SNP]The snapshot is not found or has expired.',
      );
    return { id, from: Number(from), ...snapshot };
  }

  function list(request: SandboxRequest, entity: string): Reply {
    const { query } = request;
    if (!logins.hasValidToken(request))
      return { status: 403, body: '[LGN0022]The access token is either rejected or expired.' };
    if (query.$format !== 'json') return { status: 200, body: '<feed xmlns="http://www.w3.org/2005/Atom"/>' };
    if (settings.forbiddenEntities.includes(entity))
      throw odataError(403, 'COE_GENERAL_FORBIDDEN', `[COE0020]No permission to read ${entity}.`);
    const find = () => search(company, entity, query, settings.visiblePeople);
    const snapshot = query.paging === 'snapshot' ? snapshotFor(request, find) : undefined;
    const { rows, from } = snapshot ?? { rows: find(), from: Number(query.$skip ?? 0) };
    const to = from + Math.min(Number(query.$top ?? query.customPageSize ?? MOST_ROWS), MOST_ROWS);
    const hasNext = to < rows.length && !query.$top;
    if (snapshot && !hasNext) snapshots.delete(snapshot.id);

    const shape = shapeOf(query.$select?.split(','), query.$expand?.split(',') ?? []);
    const context = {
      navigations,
      day: query.asOfDate ?? company.controls.today(),
      hidden: settings.hiddenFields,
    };
    const results = rows.slice(from, to).map((row) => render(entity, row, shape, context));
    const next = new URLSearchParams({
      ...query,
      ...(snapshot ? { $skiptoken: `${snapshot.id}_${to}` } : { $skip: String(to) }),
    });
    return {
      status: 200,
      headers:
        snapshot && from === 0
          ? {
              'set-cookie': `JSESSIONID=${snapshot.session}; Path=/; HttpOnly`,
              'x-csrf-token': snapshot.session,
            }
          : {},
      body: { d: { results, ...(hasNext && { __next: `${server.url}${request.path}?${next.toString()}` }) } },
    };
  }

  const routes: Routes<Reply | Promise<Reply>> = {
    'POST /oauth/token': grant,
    'GET /odata/v2/{entity}': list,
  };
  const server: SandboxServer = await startServer(routing(routes), clock);
  return {
    ...server,
    ...logins.controls,
    ...company.controls,
    settings,
    privateKey: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(),
    units: company.units,
    openSnapshots: () => snapshots.size,
    loseSnapshots: () => snapshots.clear(),
  };
}
