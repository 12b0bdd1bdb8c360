import { randomUUID } from 'node:crypto';
import type { Clock } from './clock.js';
import type { Reply, SandboxRequest } from './http.js';
import { basicOf, bearerOf, jsonOf } from './requests.js';

export interface OAuthSettings {
  clientId: string;
  clientSecret: string;
  /** The only `redirect_uri` that consent accepts. Default: any. */
  redirectUri?: string;
  /** Whether the user refuses consent. */
  denyConsent: boolean;
  /** How a token's expiry is told. */
  expiry: 'expires_in' | 'expires_at';
  accessTokenMs: number;
  refreshTokenMs: number;
  /** The status of a failed refresh. */
  invalidGrantStatus: 400 | 401;
}

export const OAUTH_DEFAULTS: OAuthSettings = {
  clientId: 'sandbox-client-id',
  clientSecret: 'sandbox-client-secret',
  denyConsent: false,
  expiry: 'expires_in',
  accessTokenMs: 3_600_000,
  refreshTokenMs: 86_400_000,
  invalidGrantStatus: 400,
};

export interface Grant {
  /** The user that the token acts as, if one was named. */
  sub?: string;
  /** What was consented to. Unset: whatever the client may have. */
  scopes?: string[];
}

type Issued = Grant & { expiresAt: number; accessToken?: string };

const CODE_MS = 60_000;

/** An authorization server whose codes and refresh tokens work once. */
export class OAuth {
  /** Requests to the token route, whatever their outcome. */
  tokenRequests = 0;
  /** Attempts to use a refresh token that was already spent. */
  refreshReuses = 0;
  private readonly codes = new Map<string, Issued>();
  private readonly accessTokens = new Map<string, Issued>();
  private readonly refreshTokens = new Map<string, Issued>();
  private readonly spent = new Set<string>();

  constructor(
    private readonly settings: OAuthSettings,
    private readonly clock: Clock,
  ) {}

  /** A token pair, as if a user had just consented. */
  connect(grant: Grant = {}): { access_token: string; refresh_token: string } {
    const access_token = this.issue(this.accessTokens, grant, this.settings.accessTokenMs);
    const paired = { ...grant, accessToken: access_token };
    return {
      access_token,
      refresh_token: this.issue(this.refreshTokens, paired, this.settings.refreshTokenMs),
    };
  }

  /** Access tokens get 401 before their time. Refresh tokens still work. */
  revokeAccessTokens(): void {
    this.accessTokens.clear();
  }

  /** The user disconnects: every token is dead. */
  revokeAll(): void {
    this.accessTokens.clear();
    this.refreshTokens.clear();
  }

  grantOf(request: SandboxRequest): Grant | undefined {
    return this.live(this.accessTokens, bearerOf(request) ?? '');
  }

  /** The consent page, which redirects at once. */
  authorize({ query }: SandboxRequest): Reply {
    const { response_type, client_id, redirect_uri = '', scope, state } = query;
    const { clientId, redirectUri = redirect_uri, denyConsent } = this.settings;
    const isKnown = client_id === clientId && redirect_uri === redirectUri && URL.canParse(redirect_uri);
    if (!isKnown || response_type !== 'code') return { status: 400, body: { error: 'invalid_request' } };
    const location = new URL(redirect_uri);
    if (denyConsent) location.searchParams.set('error', 'access_denied');
    else
      location.searchParams.set('code', this.issue(this.codes, { scopes: scope?.split(' ') ?? [] }, CODE_MS));
    if (state !== undefined) location.searchParams.set('state', state);
    return { status: 302, headers: { location: location.href } };
  }

  /** The token route. `credentials` is `id:secret`; `grantTypes` are those that the provider has. */
  token(request: SandboxRequest, grantTypes: string[], credentials = basicOf(request)): Reply {
    this.tokenRequests += 1;
    const { clientId, clientSecret, accessTokenMs, invalidGrantStatus } = this.settings;
    const { grant_type = '', sub, code = '', refresh_token = '' } = tokenParameters(request);
    const id = credentials?.split(':')[0] ?? '';
    if (/[^\w-]/.test(id)) return malformed(`The client id ${id} is malformed.`);
    if (credentials !== `${clientId}:${clientSecret}`)
      return { status: 401, body: { error: 'invalid_client' } };
    if (!grantTypes.includes(grant_type)) return malformed(`Unsupported grant_type for the client ${id}.`);
    if (grant_type === 'client_credentials')
      return this.granted({ access_token: this.issue(this.accessTokens, { sub }, accessTokenMs) });

    const isRefresh = grant_type === 'refresh_token';
    if (isRefresh && this.spent.has(refresh_token)) this.refreshReuses += 1;
    const grant = isRefresh ? this.spend(this.refreshTokens, refresh_token) : this.spend(this.codes, code);
    if (!grant) return { status: invalidGrantStatus, body: { error: 'invalid_grant' } };
    // A refresh replaces both tokens.
    this.accessTokens.delete(grant.accessToken ?? '');
    return this.granted(this.connect({ sub: grant.sub, scopes: grant.scopes }));
  }

  private granted(tokens: Record<string, string>): Reply {
    const { expiry, accessTokenMs } = this.settings;
    const expiresAt = new Date(this.clock.now() + accessTokenMs).toISOString();
    const when = expiry === 'expires_in' ? accessTokenMs / 1000 : expiresAt;
    return { status: 200, body: { token_type: 'Bearer', ...tokens, [expiry]: when } };
  }

  private issue(into: Map<string, Issued>, grant: Grant, lifetimeMs: number): string {
    const token = randomUUID();
    into.set(token, { ...grant, expiresAt: this.clock.now() + lifetimeMs });
    return token;
  }

  private live(from: Map<string, Issued>, token: string): Issued | undefined {
    const issued = from.get(token);
    return issued && issued.expiresAt > this.clock.now() ? issued : undefined;
  }

  private spend(from: Map<string, Issued>, token: string): Issued | undefined {
    const issued = this.live(from, token);
    if (issued) this.spent.add(token);
    from.delete(token);
    return issued;
  }
}

/** From the query string, a form body or a JSON body: clients use all three. */
export function tokenParameters(request: SandboxRequest): Record<string, string> {
  const isForm = request.headers['content-type']?.startsWith('application/x-www-form-urlencoded');
  const body = isForm ? [...new URLSearchParams(request.body)] : Object.entries(jsonOf(request) ?? {});
  return { ...request.query, ...Object.fromEntries(body.map(([key, value]) => [key, String(value)])) };
}

function malformed(message: string): Reply {
  return { status: 400, body: { message, errorId: randomUUID() } };
}
