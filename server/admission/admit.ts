/**
 * Keeps one caller from using up the server: its requests, its database connections or its memory. Fastify's rate-limit
 * and under-pressure plugins do not serve: one counts requests over time, whatever they cost, and the other refuses everyone.
 */
import type { IncomingMessage } from 'node:http';
import type { FastifyRequest } from 'fastify';
import { Counter, Gauge } from 'prom-client';
import { SECOND } from '../../core/duration.js';
import { withGate } from '../../store/database.js';
import type { App, ServerDependencies } from '../dependencies.js';
import type { Release } from './fair-queue.js';
import { Lane } from './lane.js';
import { laneOf, LANES, shareOf, type LaneName } from './shares.js';

/** Smaller bodies are bounded well enough by the number of requests. */
const LARGE_BODY_BYTES = 64 * 1024;
/** A body that stalls for this long gives up its room, and its place among the requests. */
const BODY_IDLE_MS = 30 * SECOND;

function openLanes({ dbConnections, maxRequests, bodyBudgetBytes, metrics }: ServerDependencies) {
  const part = (share: number) => Math.max(1, Math.floor(dbConnections * share));
  const [labelNames, registers] = [['lane'], [metrics]];
  const refused = new Counter({
    name: 'syncline_requests_refused_total',
    help: 'Requests that this server refused with 429, since their caller was over its share',
    labelNames,
    registers,
  });
  const open = (lane: LaneName, requests: number, connections: number) => {
    refused.inc({ lane }, 0);
    return new Lane({ requests, connections, bodyBytes: bodyBudgetBytes }, () => refused.inc({ lane }));
  };
  // A tenth of the connections is in no lane, for probes, sockets and signals.
  const lanes = {
    read: open('read', maxRequests, part(0.4)),
    write: open('write', maxRequests, part(0.3)),
    // Not every provider repeats a refused webhook.
    inbound: open('inbound', 10 * maxRequests, part(0.2)),
  };
  new Gauge({
    name: 'syncline_requests_waiting',
    help: 'Requests that wait for a database connection, or for room for their body',
    labelNames,
    registers,
    collect() {
      for (const lane of LANES) this.set({ lane }, lanes[lane].waiting);
    },
  });
  return lanes;
}

function bodyBytesOf({ headers, routeOptions: { bodyLimit } }: FastifyRequest): number {
  return Math.min(
    headers['transfer-encoding'] ? Infinity : Number(headers['content-length'] ?? 0),
    bodyLimit,
  );
}

/** A body of unknown length has room for the most that its route takes. Once read, it keeps only what it needs. */
function shrinkWhenRead(body: IncomingMessage, release: Release): void {
  let bytes = 0;
  // Paused, or listening would start it flowing before its parser is there.
  body.pause().on('data', (chunk: Buffer | string) => (bytes += Buffer.byteLength(chunk)));
  body.once('end', () => release(bytes > LARGE_BODY_BYTES ? bytes : 0));
}

/** Add it before the hooks that use the database, and after `trackVisits`. */
export function admitFairly(app: App, deps: ServerDependencies): void {
  const lanes = openLanes(deps);
  const laneFor = (request: FastifyRequest) => {
    const name = laneOf(request);
    return name === 'none' ? undefined : lanes[name];
  };

  async function enter(request: FastifyRequest): Promise<void> {
    const lane = laneFor(request);
    if (!lane) return;
    const share = shareOf(request);
    request.visit.hold(await lane.enter(share));
    request.visit.gate = () => lane.connections.take(share);
  }

  app.addHook('onRequest', async (request) => {
    if (!request.routeOptions.config.isNamedInBody) await enter(request);
  });
  app.addHook('onRequest', ({ visit }, _reply, done) => withGate(visit.gate, done));

  // After the key has been checked, and before the body is read.
  app.addHook('preParsing', async (request) => {
    const [lane, bytes] = [laneFor(request), bodyBytesOf(request)];
    const { visit, raw } = request;
    if (!lane || bytes === 0) return;
    if (bytes > LARGE_BODY_BYTES) {
      const release = await lane.reserve(shareOf(request), bytes, visit.signal);
      visit.holdBody(release);
      if (request.headers['transfer-encoding']) shrinkWhenRead(raw, release);
    }
    if (raw.complete) return;
    raw.socket.setTimeout(BODY_IDLE_MS);
    raw.once('end', () => raw.socket?.setTimeout(0));
  });

  app.addHook('preValidation', async (request) => {
    if (request.routeOptions.config.isNamedInBody) await enter(request);
  });
  // The events of a body's stream do not carry the request's context.
  app.addHook('preValidation', ({ visit }, _reply, done) => withGate(visit.gate, done));
}
