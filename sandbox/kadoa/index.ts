import { randomUUID } from 'node:crypto';
import {
  createClock,
  startServer,
  type Reply,
  type SandboxRequest,
  type SandboxServer,
} from '../kit/index.js';
import { startStream, type KadoaStream } from './stream.js';

interface KadoaWorkflow {
  id: string;
  /** Makes these rows the latest run, and returns its id. It sends no event. */
  run(rows: object[]): string;
}

export interface KadoaSandbox extends SandboxServer {
  apiKey: string;
  stream: KadoaStream;
  addWorkflow(options?: { keys?: string[] }): KadoaWorkflow;
}

interface Stored {
  keys: string[];
  runs: { id: string; executedAt: string; rows: object[] }[];
}

export async function startKadoaSandbox({
  apiKey = 'sandbox-kadoa-key',
  heartbeatMs = 15_000,
} = {}): Promise<KadoaSandbox> {
  const workflows = new Map<string, Stored>();
  const tokens = new Set<string>();

  function handle({ method, path, query, headers }: SandboxRequest): Reply {
    if (headers['x-api-key'] !== apiKey) return { status: 401, body: { error: 'Unauthorized' } };
    if (method === 'POST' && path === '/v4/oauth2/token') {
      const token = randomUUID();
      tokens.add(token);
      return { status: 200, body: { access_token: token, team_id: 'sandbox-team' } };
    }
    const [, id = '', data] = /^\/v4\/workflows\/([^/]+)(\/data)?$/.exec(path) ?? [];
    const workflow = workflows.get(id);
    if (method !== 'GET' || !workflow) return { status: 404, body: { error: 'Workflow not found' } };
    if (data) return pageOf(id, workflow, query);
    return {
      status: 200,
      body: {
        id,
        state: 'ACTIVE',
        schema: workflow.keys.map((name) => ({ name, dataType: 'STRING', isKey: true })),
      },
    };
  }

  const api = await startServer(handle, createClock());
  const stream = await startStream((token) => tokens.has(token), heartbeatMs);
  return {
    ...api,
    apiKey,
    stream,
    addWorkflow({ keys = [] } = {}) {
      const id = randomUUID().replaceAll('-', '').slice(0, 24);
      const stored: Stored = { keys, runs: [] };
      workflows.set(id, stored);
      return {
        id,
        run(rows) {
          const run = { id: randomUUID(), executedAt: api.clock.iso(), rows: structuredClone(rows) };
          stored.runs.push(run);
          return run.id;
        },
      };
    },
    async close() {
      await Promise.all([api.close(), stream.close()]);
    },
  };
}

/** Without `runId`, each page comes from whichever run is the latest. */
function pageOf(workflowId: string, { runs }: Stored, query: Record<string, string>): Reply {
  const run = query.runId ? runs.find(({ id }) => id === query.runId) : runs.at(-1);
  const [page, limit] = [Number(query.page ?? 1), Number(query.limit ?? 25)];
  if (query.runId && !run) return { status: 404, body: { error: 'Run not found' } };
  if (!(page >= 1 && limit >= 1)) return { status: 400, body: { error: 'Invalid page or limit' } };
  const rows = run?.rows ?? [];
  return {
    status: 200,
    body: {
      workflowId,
      runId: run?.id ?? null,
      executedAt: run?.executedAt ?? null,
      data: rows.slice((page - 1) * limit, page * limit),
      pagination: { totalCount: rows.length, page, totalPages: Math.ceil(rows.length / limit), limit },
    },
  };
}
