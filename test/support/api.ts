import { parseJson } from '../../core/json.js';
import { eventually } from './basics.js';

/** Unified ids, and so a list's order, vary with the integration's id. A test must pick the same record in every run. */
const byRemoteId = (a, b) => (a.remote_id ?? '').localeCompare(b.remote_id ?? '', 'en', { numeric: true });

/** The HTTP API as a user's program sees it. `url` may be a function, for a server that restarts. */
export function apiClient(url, apiKey) {
  /** Resolves with any status. */
  async function request(method, path, body = undefined, headers = {}) {
    const response = await fetch((typeof url === 'function' ? url() : url) + path, {
      method,
      headers: { authorization: `Bearer ${apiKey}`, 'content-type': 'application/json', ...headers },
      body: body === undefined || typeof body === 'string' ? body : JSON.stringify(body),
    });
    const text = await response.text();
    return { status: response.status, text, body: parseJson(text) };
  }

  /** The `data` of a success. */
  async function call(method, path, body = undefined, headers = {}) {
    const response = await request(method, path, body, headers);
    if (response.status !== 200) throw new Error(`${method} ${path}: ${response.status} ${response.text}`);
    return path.startsWith('/v4') ? response.body : response.body.data;
  }

  async function all(path, headers = {}) {
    const rows = [];
    for (let cursor = ''; cursor !== null;) {
      const page = await call(
        'GET',
        `${path}${path.includes('?') ? '&' : '?'}page_size=250&cursor=${cursor}`,
        undefined,
        headers,
      );
      rows.push(...page.results);
      cursor = page.next;
    }
    return rows;
  }

  const show = (id) => call('GET', `/v1/integrations/${id}`);
  return {
    request,
    call,
    all,
    show,
    /** Creates an integration, and resolves with its first run. */
    async add(integration) {
      await call('POST', '/v1/integrations', integration);
      return eventually(async () => {
        const { last_run: run } = await show(integration.id);
        return run?.finished_at ? run : null;
      });
    },
    sync: (id, { full = false } = {}) => call('POST', `/v1/integrations/${id}/sync`, { wait: true, full }),
    runs: (id) => all(`/v1/integrations/${id}/runs`),
    records: (id, model, query = '') => all(`/v1/integrations/${id}/records/${model}?${query}`),
    unified: async (id, path) => (await all(`/v1/${path}`, { 'x-integration-id': id })).sort(byRemoteId),
    reaches: (id, state) =>
      eventually(async () => {
        const integration = await show(id);
        if (integration.state === state) return integration;
        throw new Error(
          `${id} is ${integration.state}, not ${state}: ${JSON.stringify(integration.problem)}`,
        );
      }),
    /** Oldest first. */
    async differences(id) {
      const differences = [];
      for (let cursor = '0'; ;) {
        const { changes } = await call(
          'GET',
          `/v4/changes?workflowIds=${id}&order=asc&limit=250&exclude=data&cursor=${cursor}`,
        );
        if (changes.length === 0) return differences;
        differences.push(...changes.flatMap((change) => change.differences));
        cursor = changes.at(-1)._cursor;
      }
    },
  };
}
