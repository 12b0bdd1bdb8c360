import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@jest/globals';
import { connect } from '../../client/index.js';
import { findRunningServer } from '../../workers/local/data-dir.js';
import { apiClient } from '../support/api.js';
import { tempDir } from '../support/basics.js';
import { startCommand } from '../support/command.js';

export const ALLOW = { SYNCLINE_ALLOW_HOSTS: '127.0.0.1/32' };

/** `syncline start` on one data directory, in the shape that the other helpers expect. */
export function installation() {
  const stack = {
    query: async (sql, values = []) => (await stack.client.context.db.query(sql, values)).rows,
    async start(bin) {
      stack.dir ??= tempDir();
      stack.process = startCommand(['start', '--port', '0', '--data-dir', stack.dir], ALLOW, { bin });
      await stack.process.prints(/Syncline is running/);
      ({ url: stack.url, env: stack.env } = findRunningServer(stack.dir));
      stack.apiKey = JSON.parse(readFileSync(join(stack.dir, 'secrets.json'), 'utf8')).apiKey;
      stack.api ??= apiClient(() => stack.url, stack.apiKey);
      stack.client = connect({ env: stack.env });
      stack.temporal = stack.client.context.temporal;
    },
    async stop() {
      await stack.client.close();
      expect(await stack.process.kill('SIGTERM')).toMatchObject({ code: 0 });
    },
  };
  return stack;
}
