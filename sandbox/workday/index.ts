import {
  createClock,
  startServer,
  type Reply,
  type SandboxRequest,
  type SandboxServer,
  type TimeSource,
} from '../kit/index.js';
import { createLogins, type LoginControls } from '../kit/logins.js';
import { basicOf, bearerOf, routing, type Routes } from '../kit/requests.js';
import { createOperations, type Visibility } from './operations.js';
import { fault, nodesAt, parseEnvelope, textAt } from './soap.js';
import { createTenant, LOCATIONS, ORGANIZATIONS, type Tenant } from './tenant.js';

export interface WorkdaySettings extends Visibility {
  tenant: string;
  username: string;
  password: string;
  clientId: string;
  clientSecret: string;
  refreshToken: string;
}

export type WorkdaySandbox = SandboxServer &
  LoginControls &
  Tenant['controls'] & {
    settings: WorkdaySettings;
    organizations: typeof ORGANIZATIONS;
    locations: typeof LOCATIONS;
    /** A custom report with a row for each worker. */
    reportUrl: string;
  };

/** `url` is the origin. */
export async function startWorkdaySandbox({
  now,
  ...options
}: { now?: TimeSource } & Partial<WorkdaySettings> = {}): Promise<WorkdaySandbox> {
  const settings: WorkdaySettings = {
    tenant: 'acme',
    username: 'ISU_Syncline',
    password: 'sandbox-password',
    clientId: 'sandbox-client',
    clientSecret: 'sandbox-secret',
    refreshToken: 'sandbox-refresh-token',
    integrationSystemId: 'INT_Syncline',
    hiddenSections: [],
    visibleWorkers: Infinity,
    forbiddenOperations: [],
    listsFutureHires: false,
    keepsRescindedHires: false,
    ...options,
  };
  const clock = createClock(now);
  const tenant = createTenant(clock);
  const operate = createOperations(tenant, clock, settings);
  const logins = createLogins();

  function admits(request: SandboxRequest, login: string | undefined): boolean {
    if (bearerOf(request)) return logins.hasValidToken(request);
    const isRight = login === `${settings.username}@${settings.tenant}:${settings.password}`;
    if (!isRight) logins.countFailure();
    return isRight;
  }

  function grant(request: SandboxRequest): Reply {
    const form = new URLSearchParams(request.body);
    const isClient = basicOf(request) === `${settings.clientId}:${settings.clientSecret}`;
    if (
      !isClient ||
      form.get('grant_type') !== 'refresh_token' ||
      form.get('refresh_token') !== settings.refreshToken
    ) {
      logins.countFailure();
      return { status: isClient ? 400 : 401, body: { error: isClient ? 'invalid_grant' : 'invalid_client' } };
    }
    const access_token = logins.issueToken();
    return {
      status: 200,
      body: { access_token, token_type: 'Bearer', refresh_token: settings.refreshToken },
    };
  }

  function serveSoap(request: SandboxRequest): Reply {
    const envelope = parseEnvelope(request.body);
    const [token] = nodesAt(envelope, 'Header/Security/UsernameToken');
    if (!admits(request, `${textAt(token, 'Username')}:${textAt(token, 'Password')}`))
      throw fault('authenticationError', 'invalid username or password');
    return operate(nodesAt(envelope, 'Body')[0]);
  }

  function serveReport(request: SandboxRequest): Reply {
    if (!admits(request, basicOf(request))) return { status: 401 };
    if (request.query.format !== 'json') return { status: 200, body: '<wd:Report_Data/>' };
    const Report_Entry = tenant.controls.workers().map((worker) => ({
      workdayID: worker.id,
      Employee_ID: worker.worker_id,
      Business_Title: worker.title,
      Active: worker.is_active ? '1' : '0',
    }));
    return { status: 200, body: { Report_Entry } };
  }

  const reportPath = `/ccx/service/customreport2/${settings.tenant}/owner/Staff`;
  const routes: Routes<Reply> = {
    [`POST /ccx/oauth2/${settings.tenant}/token`]: grant,
    [`POST /ccx/service/${settings.tenant}/Human_Resources/{version}`]: serveSoap,
    [`GET ${reportPath}`]: serveReport,
  };
  const server = await startServer(routing(routes), clock);
  return {
    ...server,
    ...logins.controls,
    ...tenant.controls,
    settings,
    organizations: ORGANIZATIONS,
    locations: LOCATIONS,
    reportUrl: server.url + reportPath,
  };
}
