import pc from 'picocolors';
import { proxyFetch } from '../../connectors/http/proxy-fetch.js';
import { runUntilStopped } from '../../workers/lifetime.js';
import { startStack, type Stack } from '../../workers/local/stack.js';
import { defaultDataDir } from '../../workers/local/user-dirs.js';
import { Api } from '../api.js';
import { demoEnvironment, runDemo } from '../demo.js';
import { table } from '../output.js';
import type { ServeOptions } from './serve.js';
import { collectGarbageEarly } from './work.js';

export interface StartOptions extends ServeOptions {
  dataDir?: string;
  demo?: boolean;
}

export function start({ host, port, dataDir, demo }: StartOptions): Promise<void> {
  collectGarbageEarly();
  return runUntilStopped(async (lifetime) => {
    await proxyFetch(process.env);
    const stack = await startStack(lifetime, {
      env: demo ? demoEnvironment(process.env) : process.env,
      dataDir: dataDir ?? defaultDataDir(process.env, { demo }),
      host,
      port,
      report: console.error,
    });
    console.log(renderBanner(stack, await new Api(stack.url, stack.services.apiKey ?? '').consoleLink()));
    if (demo) await runDemo(lifetime, stack);
  });
}

function renderBanner({ url, dataDir, services: { env } }: Stack, consoleLink: string): string {
  // Secrets that we made show on a terminal, where they are needed. They stay out of collected logs.
  const shown = (name: string) => {
    if (process.env[name]) return `from ${name}`;
    return process.stdout.isTTY
      ? (env[name] ?? '')
      : (env[name] ?? '').replace(/\w{48,}/, '<in secrets.json>');
  };
  const rows = table([
    ['  Console', consoleLink.includes('#code=') ? `${consoleLink} (signs in once)` : consoleLink],
    ['  API', `${url}, with its reference at ${url}/docs`],
    ['  API key', shown('SYNCLINE_API_KEY')],
    ['  Postgres', shown('DATABASE_URL')],
    [
      '  Temporal',
      `${env.TEMPORAL_ADDRESS}${env.TEMPORAL_UI_URL ? `, with its UI at ${env.TEMPORAL_UI_URL}` : ''}`,
    ],
    ['  Data', dataDir],
  ]);
  return `${pc.bold('Syncline is running.')} Ctrl-C stops it.\n${rows}\n`;
}
