import { afterEach } from '@jest/globals';

/** One request. `json` makes it a POST. The body is parsed if it is JSON. */
export async function call(url, headers = {}, json = undefined) {
  const post = json && { method: 'POST', body: JSON.stringify(json) };
  const response = await fetch(url, {
    redirect: 'manual',
    headers: { 'content-type': 'application/json', ...headers },
    ...post,
  });
  const text = await response.text();
  const isJson = text && response.headers.get('content-type').includes('json');
  return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
}

export const basic = (user, password = '') => ({ authorization: `Basic ${btoa(`${user}:${password}`)}` });

export const bearer = (token) => ({ authorization: `Bearer ${token}` });

/** Starts stand-ins whose clocks move only when told, and closes them after each test. */
export function useSandboxes() {
  const started = [];
  afterEach(() => Promise.all(started.splice(0).map((sandbox) => sandbox.close())));
  return async (start, options = {}) => {
    started.push(await start({ now: () => new Date('2030-01-01T12:00:00Z'), ...options }));
    return started.at(-1);
  };
}
