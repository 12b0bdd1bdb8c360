/** Temporal's production server, set up by the steps and the dynamic configuration of docker-compose.yml. */
import { execFile } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { parse } from 'yaml';
import { z } from 'zod';
import { startChildServer, stopChildServer, type ChildServer } from '../../workers/local/child-server.js';
import { reservePort } from '../../workers/local/ports.js';
import { findBinary, TEMPORAL_CLI } from '../../workers/local/temporal-binary.js';
import { cacheDir } from '../../workers/local/user-dirs.js';

const VERSION = '1.30.4';
const MODULE = 'go.temporal.io/server';
const BINARIES = join(cacheDir(process.env), `temporal-server-${VERSION}`);
const SERVICES = ['frontend', 'matching', 'history', 'worker'];

const run = promisify(execFile);
const jobSchema = z.object({ command: z.tuple([z.string()]) });
const composeSchema = z.object({
  services: z.object({ 'temporal-schema': jobSchema, 'temporal-namespace': jobSchema }),
});

function scriptOf(job: 'temporal-schema' | 'temporal-namespace'): string {
  const { services } = composeSchema.parse(
    parse(readFileSync('docker-compose.yml', 'utf8'), { merge: true }),
  );
  return services[job].command[0].replaceAll('$$', () => '$');
}

/** Returns the folder of its schemas. */
async function install(): Promise<string> {
  if (!existsSync(join(BINARIES, 'sql'))) {
    console.error(`Building Temporal's server with Go, once, into ${BINARIES} …`);
    const packages = ['cmd/server', 'cmd/tools/sql'].map((name) => `${MODULE}/${name}@v${VERSION}`);
    await run('go', ['install', ...packages], { env: { ...process.env, GOBIN: BINARIES } });
  }
  return join((await run('go', ['env', 'GOMODCACHE'])).stdout.trim(), `${MODULE}@v${VERSION}`, 'schema');
}

/** Like the image's own, with every service on loopback. */
async function configOf(postgres: URL, port: number): Promise<object> {
  const store = (databaseName: string, maxConns: number) => ({
    sql: {
      pluginName: 'postgres12',
      databaseName,
      connectAddr: postgres.host,
      connectProtocol: 'tcp',
      user: postgres.username,
      password: postgres.password,
      maxConns,
      maxIdleConns: maxConns,
    },
  });
  const services: Record<string, object> = {};
  for (const name of SERVICES)
    services[name] = {
      rpc: {
        grpcPort: name === 'frontend' ? port : await reservePort(),
        membershipPort: await reservePort(),
        bindOnLocalHost: true,
      },
    };
  const active = {
    enabled: true,
    initialFailoverVersion: 1,
    rpcName: 'frontend',
    rpcAddress: `127.0.0.1:${port}`,
  };
  return {
    log: { stdout: true, level: 'warn' },
    persistence: {
      defaultStore: 'main',
      visibilityStore: 'visibility',
      numHistoryShards: 4,
      datastores: { main: store('temporal', 20), visibility: store('temporal_visibility', 10) },
    },
    global: { membership: { maxJoinDuration: '30s', broadcastAddress: '127.0.0.1' } },
    services,
    clusterMetadata: {
      failoverVersionIncrement: 10,
      masterClusterName: 'active',
      currentClusterName: 'active',
      clusterInformation: { active },
    },
    dynamicConfigClient: { filepath: resolve('scripts/temporal-dynamic.yaml'), pollInterval: '60s' },
  };
}

export async function startTemporalOnPostgres({
  dir,
  port,
  postgresUrl,
}: {
  dir: string;
  port: number;
  postgresUrl: string;
}): Promise<ChildServer> {
  await stopChildServer(dir, 'temporal');
  const postgres = new URL(postgresUrl);
  const schema = scriptOf('temporal-schema')
    .replace('temporal-sql-tool', join(BINARIES, 'sql'))
    .replace('--ep postgres -p 5432', `--ep ${postgres.hostname} -p ${postgres.port}`)
    .replace('/etc/temporal/schema', await install());
  const env = { PATH: process.env.PATH, HOME: dir, TEMPORAL_VERSION_CHECK_DISABLED: '1' };
  await run('sh', ['-ec', schema], { env: { ...env, SQL_PASSWORD: postgres.password } });

  const config = join(dir, 'temporal.yaml');
  if (!existsSync(config)) writeFileSync(config, JSON.stringify(await configOf(postgres, port)));
  const cli = await findBinary(TEMPORAL_CLI, process.env, console.error);
  // A new namespace takes some seconds to become usable.
  const namespace = `temporal() { '${cli}' "$@"; }\n${scriptOf('temporal-namespace')}\ntemporal workflow count`;
  return startChildServer({
    name: 'temporal',
    dir,
    command: join(BINARIES, 'server'),
    args: ['--config-file', config, '--allow-no-auth', 'start'],
    env,
    isReady: () =>
      run('sh', ['-ec', namespace], {
        env: { ...env, TEMPORAL_ADDRESS: `127.0.0.1:${port}` },
        timeout: 30_000,
      }).then(
        () => true,
        () => false,
      ),
  });
}
