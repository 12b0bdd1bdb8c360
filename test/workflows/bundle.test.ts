import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';

test("the workflows import no library but Temporal's, since each one evaluates its imports anew", () => {
  const bundle = readFileSync('dist/workflows/bundle.cjs', 'utf8');
  const modules = bundle.matchAll(/^\/\*\*\*\/ ".*node_modules\/([^/]+)\//gm);
  const ofTemporal = ['@temporalio', 'long', 'ms', 'nexus-rpc'];
  expect([...new Set([...modules].map(([, name]) => name))].sort()).toEqual(ofTemporal);
});
