import { once } from 'node:events';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from '@jest/globals';
import WebSocket from 'ws';
import { whyRefused } from '../../server/access/sso/claims.js';
import { ssoSettingsOf } from '../../server/access/sso/settings.js';
import { readConfig } from '../../workers/config.js';
import { startServer } from '../../workers/server.js';
import { openServices } from '../../workers/services.js';
import { apiClient } from '../support/api.js';
import { uniqueId } from '../support/basics.js';
import { runCommand } from '../support/command.js';
import { API_KEY, useStack } from '../support/stack.js';
import { button, field, follow, sees, useConsole } from './browser.js';
import { CLIENT, startIdentityProvider } from './identity-provider.js';

let idp;
let home;
const GROUPS = { platform: ['admin'], support: ['read'], operators: ['write'], reviewers: ['qa'] };
const ssoEnv = () => ({
  SYNCLINE_OIDC_ISSUER: idp.url,
  SYNCLINE_OIDC_CLIENT_ID: CLIENT.id,
  SYNCLINE_OIDC_CLIENT_SECRET: CLIENT.secret,
  SYNCLINE_OIDC_GROUPS: JSON.stringify(GROUPS),
});

// The provider answers 503 while this server starts.
const stack = useStack({
  async env() {
    idp = await startIdentityProvider();
    return ssoEnv();
  },
});
const browser = useConsole(stack);
const { api } = stack;

// Another site than the provider's, so that the cookies' SameSite counts.
const asLocalhost = (url) => url.replace('127.0.0.1', 'localhost');
const others = [];

beforeAll(() => {
  home = asLocalhost(stack.url);
});
beforeEach(() => {
  Object.assign(idp, { isDown: false, tamper: undefined });
  idp.open([`${home}/sso/callback`]);
  browser.expectErrors(/status of 40[13]/);
});
afterEach(async () => {
  for (const stop of others.splice(0)) await stop();
});
afterAll(() => idp.stop());

/** Another server of the same installation. */
async function otherServer(env) {
  const services = await openServices(readConfig({ ...stack.env, ...env }));
  const { url, stop } = await startServer(services, { host: '127.0.0.1', port: 0 });
  others.push(() => stop().then(services.stop));
  idp.open([home, asLocalhost(url)].map((origin) => `${origin}/sso/callback`));
  return asLocalhost(url);
}

function account(claims, where = 'id_token') {
  const id = uniqueId('user');
  idp.accounts[id] = { [where]: { name: 'Test User', email: `${id}@example.com`, ...claims } };
  return id;
}

async function logIn(page, id) {
  await field(page, 'Account').fill(id);
  await button(page, 'Log in').click();
}

async function signIn(id, url = home) {
  const page = await browser.newPage();
  await page.goto(url);
  await follow(page, 'Continue with single sign-on');
  await logIn(page, id);
  await page
    .getByRole('navigation', { name: 'Sections' })
    .or(page.getByRole('alert'))
    .first()
    .waitFor({ state: 'attached' });
  return page;
}

const sessionCookieOf = async (page) =>
  (await page.context().cookies()).find(({ name }) => name === 'syncline_session');

/** Calls a server with the page's session. */
async function sessionOf(page) {
  const cookie = `syncline_session=${(await sessionCookieOf(page)).value}`;
  return async (method, path, { url = stack.url, body } = {}) => {
    const response = await fetch(url + path, {
      method,
      headers: { cookie, 'x-syncline-console': '1', 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
    return { ...(await response.json()), status: response.status };
  };
}

/** Logs in, and returns the provider's way back without taking it. */
async function stopAtCallback(page, id) {
  await page.goto(`${home}/sso/sign-in`);
  let response = await page.request.post(page.url(), { form: { account: id }, maxRedirects: 0 });
  response = await page.request.get(response.headers().location, { maxRedirects: 0 });
  expect(response.headers().location).toMatch(/\/sso\/callback\?code=/);
  return response.headers().location;
}

const shoot = (page, name) =>
  process.env.SCREENSHOTS && page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });

describe('signing in', () => {
  test('says so while the provider is down, and works once it is back', async () => {
    idp.isDown = true;
    const page = await browser.newPage();
    await page.goto(await otherServer({}));
    await follow(page, 'Continue with single sign-on');
    await sees(page, 'The identity provider cannot be reached');
    idp.isDown = false;
    await follow(page, 'Continue with single sign-on');
    await logIn(page, account({ groups: ['support'] }));
    await sees(page, 'Test User');
  });

  test('returns to the deep link, and the audit log names the person', async () => {
    const id = account({ groups: ['everyone', 'platform'], name: '<b>Test</b>\u202e User' });
    const page = await signIn(id, `${home}/activity?from=mail%20link`);
    expect(page.url()).toBe(`${home}/activity?from=mail%20link`);
    const call = await sessionOf(page);
    expect((await call('POST', '/v1/keys', { body: { name: 'made-by-a-person' } })).status).toBe(200);

    const name = `<b>Test</b> User (${id}@example.com)`;
    expect((await api.all('/v1/actions')).slice(0, 2)).toMatchObject([
      { key_name: name, subject: 'made-by-a-person' },
      { key_name: name, action: 'Sign in', subject_name: 'platform' },
    ]);
    await sees(page.getByRole('main'), 'made-by-a-person');
    await sees(page.getByRole('main'), name);
    await shoot(page, 'activity');
    const cookie = await sessionCookieOf(page);
    expect(cookie).toMatchObject({ httpOnly: true, sameSite: 'Strict' });
    expect((cookie.expires - Date.now() / 1000) / 3600).toBeCloseTo(8, 1);
    expect(JSON.stringify(await stack.query('select * from syncline.sso_sessions'))).not.toMatch(
      new RegExp(`${cookie.value}|everyone`),
    );
  });

  test('gives the scopes of all groups, also if only userinfo has them, and no others', async () => {
    const call = await sessionOf(await signIn(account({ groups: ['support', 'reviewers'] }, 'userinfo')));
    expect((await call('GET', '/v1/session')).data).toMatchObject({
      scopes: ['read', 'qa'],
      is_person: true,
    });
    expect(await call('GET', '/v1/keys')).toMatchObject({
      status: 403,
      error: { message: expect.stringMatching(/None of your groups has the scope admin/) },
    });
  });

  test.each([
    ['realm_access.roles', { realm_access: { roles: ['support'] } }],
    ['https://example.com/groups', { 'https://example.com/groups': 'support' }],
  ])('reads the claim %s alone', async (claim, claims) => {
    const url = await otherServer({ SYNCLINE_OIDC_GROUPS_CLAIM: claim });
    const call = await sessionOf(await signIn(account({ groups: ['platform'], ...claims }), url));
    expect((await call('GET', '/v1/session')).data.scopes).toEqual(['read']);
  });

  test('does not name someone by an address that is not verified', async () => {
    const id = account({ groups: ['support'], email: 'other@example.com', email_verified: false });
    const call = await sessionOf(await signIn(id));
    expect((await call('GET', '/v1/session')).data.name).toBe(`Test User (${id})`);
  });

  test('may end on another server than it began on', async () => {
    const other = await otherServer({});
    const page = await browser.newPage();
    const callback = await stopAtCallback(page, account({ groups: ['support'] }));
    await page.goto(callback.replace(home, other));
    await sees(page, 'Test User');
  });

  test('works in two tabs at once', async () => {
    const first = await browser.newPage();
    const second = await first.context().newPage();
    await first.goto(`${home}/sso/sign-in?return_to=/activity`);
    await second.goto(`${home}/sso/sign-in?return_to=/endpoints`);
    await logIn(first, account({ groups: ['support'] }));
    await sees(first, 'Test User');
    expect(first.url()).toBe(`${home}/activity`);
  });

  test('never leads off the console', async () => {
    const page = await signIn(account({ groups: ['support'] }));
    const away = new URL(idp.url).host;
    for (const to of [idp.url, `//${away}`, `/\\${away}`, `/.//${away}`, `blob:${home}/x`, '/sso/sign-in']) {
      let url = `${home}/sso/sign-in?return_to=${encodeURIComponent(to)}`;
      for (let hop = 0; hop < 3; hop++)
        url = (await page.request.get(url, { maxRedirects: 0 })).headers().location;
      expect([`${home}/`, `${home}//${away}`]).toContain(url);
    }
  });
});

describe('is refused', () => {
  test.each([
    [{ groups: ['sales', 'constructor', 'Platform'] }, 'you are in no group that may use Syncline'],
    [{}, 'the claim "groups" is sent'],
    [{ hasgroups: true }, 'too many groups'],
  ])('with the claims %j, and another account can be tried', async (claims, reason) => {
    const id = account(claims);
    const page = await signIn(id, `${home}/endpoints`);
    await sees(page, `You signed in as Test User (${id}@example.com)`);
    await sees(page, reason);
    expect(await sessionCookieOf(page)).toBeUndefined();
    if (claims.groups) await shoot(page, 'refused');
    await follow(page, 'Use another account');
    await logIn(page, account({ groups: ['support'] }));
    await page.waitForURL(`${home}/endpoints`);
    await sees(page, 'Test User');
  });

  test("for Entra's pointer in place of the groups", () => {
    const claims = { sub: 'a', _claim_names: { groups: 'src1' } };
    expect(whyRefused(claims, ssoSettingsOf({ environment: ssoEnv() }))).toMatch(/too many groups/);
  });

  test('in a browser that did not begin it', async () => {
    const callback = await stopAtCallback(await browser.newPage(), account({ groups: ['platform'] }));
    const page = await browser.newPage();
    await page.goto(`${home}/sso/sign-in`);
    await page.goto(callback);
    await sees(page, 'This sign-in began in another browser');
    expect(await sessionCookieOf(page)).toBeUndefined();
  });

  test("with the code of another browser's attempt", async () => {
    const foreign = new URL(await stopAtCallback(await browser.newPage(), account({ groups: ['platform'] })));
    const page = await browser.newPage();
    const own = new URL(await stopAtCallback(page, account({ groups: ['support'] })));
    own.searchParams.set('code', foreign.searchParams.get('code'));
    await page.goto(own.href);
    await sees(page, 'its answer was not accepted');
    expect(await sessionCookieOf(page)).toBeUndefined();
  });

  test('if the ID token was altered', async () => {
    idp.tamper = (body) => {
      const [header, payload, signature] = body.id_token.split('.');
      const claims = { ...JSON.parse(Buffer.from(payload, 'base64url')), groups: ['platform'] };
      body.id_token = [header, Buffer.from(JSON.stringify(claims)).toString('base64url'), signature].join(
        '.',
      );
    };
    await sees(await signIn(account({ groups: ['sales'] })), 'its answer was not accepted');
  });

  test('if it is cancelled', async () => {
    const page = await browser.newPage();
    await page.goto(`${home}/sso/sign-in`);
    await button(page, 'Cancel').click();
    await sees(page, 'The sign-in was cancelled');
    await page.reload();
    await sees(page, 'Continue with single sign-on');
    expect(await page.getByRole('alert').count()).toBe(0);
    await shoot(page, 'sign-in');
  });

  test('if the outbound guard does not allow the provider', async () => {
    const url = await otherServer({ SYNCLINE_ALLOW_HOSTS: '' });
    const asked = idp.requests.length;
    const response = await fetch(`${url}/sso/sign-in`, { redirect: 'manual' });
    expect([response.headers.get('location'), idp.requests.length]).toEqual([`${url}/`, asked]);
  });
});

describe('a session', () => {
  async function openSocket(call) {
    const { access_token: token } = await call('POST', '/v4/oauth2/token');
    const url = `${stack.url.replace('http', 'ws')}/realtime?access_token=${token}`;
    const socket = new WebSocket(url);
    await once(socket, 'open');
    return { url, closed: once(socket, 'close').then(([code]) => code) };
  }

  test("ends at sign-out, with the person's others, their tokens and their sockets", async () => {
    const id = account({ groups: ['support'] });
    const [page, elsewhere] = [await signIn(id), await sessionOf(await signIn(id))];
    const colleague = await sessionOf(await signIn(account({ groups: ['support'] })));
    const { url, closed } = await openSocket(await sessionOf(page));
    await page.getByRole('button', { name: 'Test User' }).click();
    await page.getByRole('menuitem', { name: 'Sign out' }).click();
    await sees(page, 'Continue with single sign-on');
    expect(await closed).toBe(1008);
    await expect(once(new WebSocket(url), 'open')).rejects.toThrow(/401/);
    expect((await elsewhere('GET', '/v1/session')).status).toBe(401);
    expect((await colleague('GET', '/v1/session')).status).toBe(200);

    await signIn(id);
    await expect(once(new WebSocket(url), 'open')).rejects.toThrow(/401/);
  });

  test("gives way to another person's in the same browser", async () => {
    const page = await signIn(account({ groups: ['platform'] }));
    await page.getByRole('button', { name: 'Test User' }).click();
    await page.getByRole('menuitem', { name: 'Sign out' }).click();
    await follow(page, 'Use another account');
    await logIn(page, account({ groups: ['support'], name: 'Next Person' }));
    await sees(page, 'Next Person');
  });

  test('that runs out on a page leads back there, also if the server was away just then', async () => {
    browser.expectErrors(/status of 502/);
    const page = await signIn(account({ groups: ['support'] }), `${home}/endpoints`);
    await page.route('**/v1/session/methods', (route) => route.fulfill({ status: 502 }), { times: 1 });
    await stack.query('update syncline.sso_sessions set expires_at = now()');
    await button(page.getByRole('alert').filter({ hasText: 'HTTP 502' }), 'Try again').click();
    await follow(page, 'Continue with single sign-on');
    await sees(page, 'Test User');
    expect(page.url()).toBe(`${home}/endpoints`);
  });

  test("follows the groups of the person's latest sign-in", async () => {
    const id = account({ groups: ['support'] });
    const call = await sessionOf(await signIn(id));
    const { closed } = await openSocket(call);
    idp.accounts[id].id_token.groups = ['reviewers'];
    await signIn(id);
    expect((await call('GET', '/v1/session')).data.scopes).toEqual(['qa']);
    expect(await closed).toBe(1008);
    idp.accounts[id].id_token.groups = [];
    await signIn(id);
    expect((await call('GET', '/v1/session')).status).toBe(401);
  });

  test('follows changed settings at once', async () => {
    const id = account({ groups: ['platform'] });
    const call = await sessionOf(await signIn(id));
    const under = async (env) => call('GET', '/v1/session', { url: await otherServer(env) });
    const age = (column) =>
      stack.query(
        `update syncline.sso_sessions set ${column} = now() - interval '2 hours' where strpos(name, $1) > 0`,
        [id],
      );
    await age('created_at');
    expect((await under({ SYNCLINE_OIDC_GROUPS: '{"platform": ["read"]}' })).data.scopes).toEqual(['read']);
    for (const env of [
      { SYNCLINE_OIDC_GROUPS: '{"support": ["admin"]}' },
      { SYNCLINE_OIDC_SESSION: '1h' },
      { SYNCLINE_OIDC_CLIENT_ID: 'another' },
      { SYNCLINE_OIDC_ISSUER: `${idp.url}/another` },
      Object.fromEntries(Object.keys(ssoEnv()).map((name) => [name, ''])),
    ])
      expect([env, (await under(env)).status]).toEqual([env, 401]);
    await age('expires_at');
    expect((await call('GET', '/v1/session')).status).toBe(401);
  });

  test('makes no link or job export, which would outlast it', async () => {
    const call = await sessionOf(await signIn(account({ groups: ['platform'] })));
    for (const path of ['/v1/session/link', '/v1/job-exports'])
      expect(await call('POST', path, { body: { format: 'json' } })).toMatchObject({
        status: 403,
        error: { message: expect.stringMatching(/with an API key/) },
      });
  });
});

test('links and keys sign in until SYNCLINE_OIDC_ONLY, and the API takes keys even then', async () => {
  const call = await sessionOf(await browser.open('/'));
  const { path } = await api.call('POST', '/v1/session/link');
  const url = await otherServer({ SYNCLINE_OIDC_ONLY: 'true' });
  expect((await call('GET', '/v1/session')).status).toBe(200);
  expect((await call('GET', '/v1/session', { url })).status).toBe(401);
  expect((await call('POST', '/v1/session', { url, body: { api_key: API_KEY } })).status).toBe(403);
  expect((await apiClient(url, API_KEY).request('POST', '/v1/session/link')).status).toBe(403);
  expect((await apiClient(url, API_KEY).request('GET', '/v1/integrations')).status).toBe(200);
  const { stdout } = await runCommand(['console', '--url', url], { SYNCLINE_API_KEY: API_KEY });
  expect(stdout.trim()).toBe(`${url}/sso/sign-in`);

  const page = await browser.newPage();
  await page.goto(url + path);
  await sees(page, 'turns off signing in by key or link');
  expect(await field(page, 'API key').count()).toBe(0);
  await follow(page, 'Continue with single sign-on');
  await logIn(page, account({ groups: ['support'] }));
  await sees(page, 'Test User');
});

test('behind a proxy that ends TLS, the provider returns to the console address, with a Secure cookie', async () => {
  const url = await otherServer({
    SYNCLINE_PUBLIC_URL: 'https://hooks.example.test',
    SYNCLINE_OIDC_CONSOLE_URL: 'https://console.example.test/',
  });
  const { headers } = await fetch(`${url}/sso/sign-in`, { redirect: 'manual' });
  expect(new URL(headers.get('location')).searchParams.get('redirect_uri')).toBe(
    'https://console.example.test/sso/callback',
  );
  expect(headers.get('set-cookie')).toMatch(/; Secure/);
});

describe('bad settings', () => {
  test.each([
    [{ SYNCLINE_OIDC_ISSUER: 'http://login.example.test' }, /SYNCLINE_OIDC_ISSUER: .*https:/],
    [{ SYNCLINE_OIDC_CLIENT_ID: undefined }, /SYNCLINE_OIDC_CLIENT_ID: Give the id/],
    [{ SYNCLINE_OIDC_GROUPS: 'platform=admin' }, /SYNCLINE_OIDC_GROUPS: .* as JSON, such as/],
    [{ SYNCLINE_OIDC_GROUPS: '{}' }, /SYNCLINE_OIDC_GROUPS: .* as JSON, such as/],
    [{ SYNCLINE_OIDC_GROUPS: '{"a": ["root"]}' }, /SYNCLINE_OIDC_GROUPS.a.0: Choose from metrics/],
    [{ SYNCLINE_OIDC_ONLI: 'true' }, /Did you mean SYNCLINE_OIDC_ONLY\?/],
  ])('%j are named', (env, message) => {
    expect(() => ssoSettingsOf({ environment: { ...ssoEnv(), ...env } })).toThrow(message);
  });

  test('stop the server at its start', async () => {
    const { code, stderr } = await runCommand(['serve', '--port', '0'], {
      ...stack.env,
      SYNCLINE_OIDC_ISSUER: '',
    });
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^error: SYNCLINE_OIDC_ISSUER: Give[^\n]*\n$/)]);
  });
});
