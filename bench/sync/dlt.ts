/** dlt, the tool that a user would otherwise pick. It needs python3, and is installed from PyPI. */
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { queryOne } from '../../store/database.js';
import { cacheDir } from '../../workers/local/user-dirs.js';
import type { Cluster } from '../rig/cluster.js';
import type { Customer } from '../rig/provider.js';

export const STRATEGIES = ['upsert', 'scd2'] as const;
type Strategy = (typeof STRATEGIES)[number];

const run = promisify(execFile);
const VENV = join(cacheDir(process.env), 'dlt');
const PYTHON = join(VENV, 'bin/python');

export async function installDlt(): Promise<void> {
  await run('python3', ['-m', 'venv', VENV]);
  await run(PYTHON, ['-m', 'pip', 'install', '--quiet', '-r', 'bench/sync/dlt/requirements.txt']);
}

/** Gives the milliseconds that it took, once the table is seen to hold each record, and the edits. */
export async function loadWithDlt(
  { db, dir, env }: Cluster,
  customer: Customer,
  strategy: Strategy,
  edited: number,
): Promise<number> {
  const dataset = `dlt_${strategy}_${customer.id.replace(/\W/g, '_')}`;
  const { stdout } = await run(
    PYTHON,
    [
      'bench/sync/dlt/load.py',
      customer.providerUrl,
      customer.id,
      `${env.DATABASE_URL}`,
      strategy,
      dataset,
      join(dir, 'dlt'),
    ],
    { env: { RUNTIME__DLTHUB_TELEMETRY: 'false', DLT_DATA_DIR: join(dir, 'dlt') } },
  );
  const current = strategy === 'scd2' ? '_dlt_valid_to is null' : 'true';
  const counts = await queryOne(
    db,
    `select count(*)::int as records, (count(*) filter (where title <> 'Engineer 0'))::int as edited
     from ${dataset}.candidates where ${current}`,
  );
  assert.deepEqual(counts, { records: customer.records, edited });
  return Number(stdout);
}
