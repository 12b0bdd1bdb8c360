import * as oidc from 'openid-client';
import type { HttpClient } from '../../../connectors/http/client.js';
import { HOUR, SECOND } from '../../../core/duration.js';
import { messageOf } from '../../../core/errors.js';
import { groupsIn, type Claims } from './claims.js';
import type { SsoSettings } from './settings.js';

const TIMEOUT_MS = 10 * SECOND;

/** What ties the provider's answer to the browser that asked. */
export interface Challenge {
  state: string;
  nonce: string;
  verifier: string;
  redirectUri: string;
}

/** The OpenID provider. Nothing is asked of it before someone signs in, so the server starts while it is down. */
export class IdentityProvider {
  private discovered?: { config: oidc.Configuration; until: number };

  constructor(
    private readonly settings: SsoSettings,
    private readonly http: HttpClient,
  ) {}

  /** With `asksAgain`, the provider is told not to use the session that it has. */
  async begin(redirectUri: string, asksAgain: boolean): Promise<{ url: URL; challenge: Challenge }> {
    const [state, nonce, verifier] = [oidc.randomState(), oidc.randomNonce(), oidc.randomPKCECodeVerifier()];
    const url = oidc.buildAuthorizationUrl(await this.configuration(), {
      redirect_uri: redirectUri,
      scope: this.settings.requestScopes,
      state,
      nonce,
      code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
      ...(asksAgain && { prompt: 'login' }),
    });
    return { url, challenge: { state, nonce, verifier, redirectUri } };
  }

  /** `search` is the callback's query string. */
  async finish({ state, nonce, verifier, redirectUri }: Challenge, search: string): Promise<Claims> {
    const config = await this.configuration();
    const tokens = await oidc.authorizationCodeGrant(config, new URL(redirectUri + search), {
      expectedState: state,
      expectedNonce: nonce,
      pkceCodeVerifier: verifier,
    });
    // The nonce makes the library insist on an ID token.
    const claims = tokens.claims() as Claims;
    const hasGroups = groupsIn(claims, this.settings.groupsClaim) !== undefined;
    const hasName = claims.name && (claims.email ?? claims.preferred_username);
    if ((hasGroups && hasName) || !config.serverMetadata().userinfo_endpoint) return claims;
    try {
      return { ...(await oidc.fetchUserInfo(config, tokens.access_token, claims.sub)), ...claims };
    } catch (error) {
      if (hasGroups || claims._claim_names) return claims;
      throw error;
    }
  }

  private async configuration(): Promise<oidc.Configuration> {
    if (this.discovered && this.discovered.until > Date.now()) return this.discovered.config;
    const { issuer, clientId, clientSecret, clientAuth } = this.settings;
    const withSecret = clientAuth === 'client_secret_post' ? oidc.ClientSecretPost : oidc.ClientSecretBasic;
    const config = await oidc.discovery(
      issuer,
      clientId,
      undefined,
      clientSecret ? withSecret(clientSecret) : oidc.None(),
      {
        [oidc.customFetch]: this.fetch,
        execute: [
          oidc.enableNonRepudiationChecks,
          ...(issuer.protocol === 'http:' ? [oidc.allowInsecureRequests] : []),
        ],
      },
    );
    this.discovered = { config, until: Date.now() + HOUR };
    return config;
  }

  private readonly fetch: oidc.CustomFetch = async (url, { method, headers, body }) => {
    const answer = await this.http.send({
      url,
      method,
      headers,
      body: body instanceof URLSearchParams ? body.toString() : undefined,
      timeoutMs: TIMEOUT_MS,
      maxBytes: 2 ** 20,
    });
    return new Response(answer.body.length > 0 ? new Uint8Array(answer.body) : null, {
      status: answer.status,
      headers: answer.headers as Record<string, string>,
    });
  };
}

/** The library's own messages are general, and its errors hold tokens, so neither is logged as it is. */
export function describeFailure(error: unknown): string {
  if (error instanceof oidc.AuthorizationResponseError || error instanceof oidc.ResponseBodyError)
    return [error.error, error.error_description].filter(Boolean).join(': ');
  if (error instanceof oidc.WWWAuthenticateChallengeError)
    return `${error.cause[0]?.parameters.error ?? 'unauthorized'} (HTTP ${error.status})`;
  const { cause } = error as Error;
  if (cause instanceof Response) return `${messageOf(error)} (HTTP ${cause.status})`;
  return cause instanceof Error ? describeFailure(cause) : messageOf(error);
}

/** The provider itself turned the person away, or they cancelled. */
export const isDenial = (error: unknown) =>
  error instanceof oidc.AuthorizationResponseError && error.error === 'access_denied';
