import { Registry } from 'prom-client';
import { codeOf, InputError, messageOf } from '../core/errors.js';
import { buildServer } from '../server/app.js';
import type { ServerDependencies } from '../server/dependencies.js';
import type { Services } from './services.js';

export interface Address {
  host: string;
  port: number;
}

export interface RunningServer {
  url: string;
  /** Lets a load balancer move the traffic away. Optional, before `stop`. */
  drain(): Promise<void>;
  stop(): Promise<void>;
}

export async function startServer(
  services: Services & Pick<ServerDependencies, 'workerMetrics'>,
  { host, port }: Address,
): Promise<RunningServer> {
  const { apiKey } = services;
  if (!apiKey)
    throw new InputError('Set SYNCLINE_API_KEY to a secret, such as the output of `openssl rand -hex 32`.');
  const app = await buildServer({
    ...services,
    apiKey,
    metrics: new Registry(),
    accessLog: services.logsAccess ? services.log : undefined,
    log: services.log.child({}, { level: quieter(services.logLevel) }),
  });
  try {
    return { url: await app.listen({ host, port }), drain: () => app.drain(), stop: () => app.close() };
  } catch (error) {
    await app.close();
    const cause = codeOf(error) === 'EADDRINUSE' ? 'another program uses it' : messageOf(error);
    throw new InputError(`Cannot listen on ${host}:${port}: ${cause}. Choose another with --port or --host.`);
  }
}

/** At `info`, Fastify logs every request, and URLs can hold tokens. */
function quieter(level: string): string {
  return level === 'info' || level === 'debug' ? 'warn' : level;
}
