import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { createClock, startServer } from '../../sandbox/kit/index.js';

export const { seeded, exchanges } = JSON.parse(readFileSync('test/odoo/recorded.json', 'utf8'));

/** Answers what a real Odoo answered. */
export const replayOdoo = () =>
  startServer(({ path, body }) => {
    const recorded = exchanges.find(
      (old) => old.path === path && isDeepStrictEqual(old.request, JSON.parse(body)),
    );
    return recorded
      ? { status: 200, body: JSON.stringify(recorded.answer) }
      : { status: 422, body: { name: 'Test', message: `Not recorded: ${body}` } };
  }, createClock());
