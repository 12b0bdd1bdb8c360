import { inspect } from 'node:util';
import { beforeAll } from '@jest/globals';
import { historyText } from './histories.js';

/** Searches all that a stack holds. Call it after `useStack`. */
export function useSearch(stack) {
  const logged = [];
  beforeAll(() => {
    for (const level of ['debug', 'info', 'warn', 'error'])
      stack.services.log[level] = (fields, message) =>
        logged.push([
          typeof fields === 'string' ? fields : { ...fields, req: fields.req?.url, res: undefined },
          message,
        ]);
  });

  async function tables() {
    const names = await stack.query("select tablename as name from pg_tables where schemaname = 'syncline'");
    const texts = [];
    for (const { name } of names)
      for (const { row } of await stack.query(
        `select to_json(stored)::text as row from syncline.${name} as stored`,
      ))
        texts.push([name, row, ...(row.match(/v1\.[\da-f]{8}\.[\w-]+\.[\w-]+/g) ?? []).map(opened)]);
    return texts;
  }

  function opened(sealed) {
    return JSON.stringify(
      stack.services.vault.open(sealed, Buffer.from(sealed.split('.')[2], 'base64url').toString()),
    );
  }

  /** Each match of the pattern, with the places that hold it: tables, encrypted values too, the history and the log. */
  return async function search(id, pattern, delivered = []) {
    const history = await stack.history(`integration:${id}`);
    const found = {};
    for (const [place, ...texts] of [
      ...(await tables()),
      ['history', historyText(history)],
      ['log', inspect(logged, { depth: 9, maxArrayLength: null, maxStringLength: null })],
      ['delivered', JSON.stringify(delivered)],
    ])
      for (const match of texts.join(' ').match(new RegExp(pattern, 'gi')) ?? [])
        found[match] = [...new Set([...(found[match] ?? []), place])];
    return found;
  };
}
