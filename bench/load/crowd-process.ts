import { randomUUID } from 'node:crypto';
import { Pool } from 'undici';
import { signKomboWebhook } from '../../connectors/providers/kombo/webhooks.js';
import { MODEL, WEBHOOK_SECRET } from '../rig/provider.js';

// 200 callers of one customer, who never pause and ignore Retry-After. It prints each answer's status.
// Arguments: the server's URL, the integration, and for readers a key and a query. Without those it sends webhooks.

const CALLERS = 200;

const [url = '', id = '', key, query] = process.argv.slice(2);
const pool = new Pool(url, { connections: CALLERS });

function read() {
  const headers = { 'x-api-key': key, 'x-integration-id': id };
  return pool.request({ method: 'GET', path: `/v1/ats/candidates?${query}`, headers });
}

function sendWebhook() {
  const data = { integration_id: id, changed_models: [{ name: MODEL }] };
  const body = JSON.stringify({ id: randomUUID(), type: 'data-changed', data });
  const headers = { 'x-kombo-signature': signKomboWebhook(body, WEBHOOK_SECRET) };
  return pool.request({ method: 'POST', path: '/webhooks/kombo', headers, body });
}

async function call(): Promise<never> {
  for (;;) {
    const { statusCode, body } = await (key ? read() : sendWebhook());
    await body.dump({ limit: Infinity });
    console.log(statusCode);
  }
}
await Promise.all(Array.from({ length: CALLERS }, call));
