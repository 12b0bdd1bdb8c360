import { createClock, startServer } from '../../sandbox/kit/index.js';
import { pathOf } from '../../sandbox/kombo/index.js';

export async function getPage(kombo, customer, model, query = {}, headers = {}) {
  const response = await fetch(`${kombo.url}${pathOf(model)}?${new URLSearchParams(query)}`, {
    headers: { authorization: `Bearer ${kombo.apiKey}`, 'x-integration-id': customer.id, ...headers },
  });
  const text = await response.text();
  return { ...JSON.parse(text), http: response.status, headers: response.headers, text };
}

export async function getAll(kombo, customer, model, query = {}) {
  const rows = [];
  let cursor;
  do {
    const { data } = await getPage(kombo, customer, model, { ...query, ...(cursor && { cursor }) });
    rows.push(...data.results);
    cursor = data.next;
  } while (cursor);
  return rows;
}

export const startReceiver = (handler = () => ({ status: 200 })) => startServer(handler, createClock());

export const idsOf = (rows) => rows.map((row) => row.id);
