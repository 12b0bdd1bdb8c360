import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { exportJWK, generateKeyPair } from 'jose';
import Provider from 'oidc-provider';

export const CLIENT = { id: 'syncline-console', secret: 'a secret: with +/% in it' };

const LOGIN_PAGE = `<!doctype html><title>Log in</title><link rel="icon" href="data:,">
<form method="post"><label>Account <input name="account"></label>
<button>Log in</button><button name="cancel" value="1">Cancel</button></form>`;

/**
 * `oidc-provider` on loopback, with a login page of our own, since its own loads fonts from outside.
 * `accounts` holds each one's claims, by where they are sent. It answers 503 until `open` names the callbacks.
 */
export async function startIdentityProvider() {
  const idp = { accounts: {}, isDown: false, requests: [], tamper: undefined };
  let [provider, serve] = [];
  const server = createServer(async (request, response) => {
    idp.requests.push(request.url);
    if (idp.isDown || !provider) return response.writeHead(503).end();
    if (!request.url.startsWith('/interaction/')) return serve(request, response);
    if (request.method === 'GET')
      return response.writeHead(200, { 'content-type': 'text/html' }).end(LOGIN_PAGE);
    const form = new URLSearchParams(await text(request));
    const result = form.has('cancel')
      ? { error: 'access_denied' }
      : { login: { accountId: form.get('account') } };
    await provider.interactionFinished(request, response, result);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  idp.url = `http://127.0.0.1:${server.address().port}`;
  idp.stop = () => server.close().closeAllConnections();
  const { privateKey } = await generateKeyPair('RS256', { extractable: true });
  const key = await exportJWK(privateKey);

  idp.open = (redirectUris) => {
    idp.redirectUris = redirectUris;
    if (provider) return;
    provider = new Provider(idp.url, {
      clients: [{ client_id: CLIENT.id, client_secret: CLIENT.secret, redirect_uris: redirectUris }],
      jwks: { keys: [key] },
      cookies: { keys: ['test-cookie-key'] },
      pkce: { required: () => true },
      features: { devInteractions: { enabled: false } },
      conformIdTokenClaims: false,
      claims: {
        email: ['email', 'email_verified'],
        profile: ['name', 'groups', 'realm_access', 'https://example.com/groups', 'hasgroups'],
      },
      ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
      renderError: (context, { error }) => void (context.body = error),
      findAccount: (_context, sub) => ({
        accountId: sub,
        claims: (use) => ({ sub, ...idp.accounts[sub]?.[use] }),
      }),
      async loadExistingGrant({ oidc }) {
        const grant = new provider.Grant({ clientId: CLIENT.id, accountId: oidc.session.accountId });
        grant.addOIDCScope('openid profile email');
        await grant.save();
        return grant;
      },
    });
    // Servers start on new ports throughout.
    provider.Client.prototype.redirectUriAllowed = (uri) => idp.redirectUris.includes(uri);
    provider.use(async (context, next) => {
      await next();
      if (context.path === '/token') idp.tamper?.(context.body);
    });
    serve = provider.callback();
  };
  return idp;
}
