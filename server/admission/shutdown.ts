/** Knows the requests that are under way, so that a stopping server can answer them all. */
import { setTimeout as sleep } from 'node:timers/promises';
import { poll } from '../../client/poll.js';
import { SECOND } from '../../core/duration.js';
import type { App } from '../dependencies.js';
import { laneOf } from './shares.js';
import { Visit } from './visit.js';

declare module 'fastify' {
  interface FastifyInstance {
    isDraining: () => boolean;
    /** Fails `/readyz`, and goes on answering until the requests have stopped coming. Call it before `close`. */
    drain: () => Promise<void>;
  }
}

/** Orchestrators kill after 30 s. With the time that the last signals get, these leave a process 25. */
const DRAIN_MS = 5 * SECOND;
const STOP_WAITING_AFTER_MS = 10 * SECOND;
const CUT_AFTER_MS = 13 * SECOND;
const QUIET_MS = SECOND;

export function trackVisits(app: App): void {
  const visits = new Set<Visit>();
  let lastArrival = 0;
  let state: 'serving' | 'draining' | 'closing' = 'serving';
  let timers: NodeJS.Timeout[] = [];
  let isCut = false;

  app.decorateRequest('visit');
  app.addHook('onRequest', (request, reply, done) => {
    const visit = (request.visit = new Visit(request));
    visits.add(visit);
    if (laneOf(request) !== 'none') lastArrival = Date.now();
    visit.hold(() => {
      visits.delete(visit);
      if (state === 'closing') app.server.closeIdleConnections();
    });
    reply.raw.once('close', () => visit.close());
    done();
  });

  app.addHook('onRoute', (route) => {
    const { handler } = route;
    route.handler = function (request, reply) {
      const { visit } = request;
      if (visit.hasCallerLeft && (state === 'closing' || laneOf(request) === 'read'))
        return void reply.hijack();
      return visit.awaitHandler(handler.call(this, request, reply));
    };
  });

  // A kept connection would bring more requests, and hold up the exit.
  app.addHook('onSend', (_request, reply, payload, done) => {
    if (state !== 'serving') void reply.header('connection', 'close');
    done(null, payload);
  });

  app.decorate('isDraining', () => state !== 'serving');
  app.decorate('drain', async () => {
    state = 'draining';
    const endAt = Date.now() + DRAIN_MS;
    const left = () => Math.min(lastArrival + QUIET_MS, endAt) - Date.now();
    while (left() > 0) await sleep(left());
  });

  app.addHook('preClose', (done) => {
    state = 'closing';
    timers = [
      setTimeout(() => visits.forEach((visit) => visit.stopWaiting()), STOP_WAITING_AFTER_MS),
      setTimeout(() => {
        app.log.warn(`Stopping with ${visits.size} requests unanswered`);
        isCut = true;
        app.server.closeAllConnections();
      }, CUT_AFTER_MS),
    ];
    done();
  });
  // A handler whose caller has gone still needs the database.
  app.addHook('onClose', async () => {
    await poll(() => Promise.resolve(visits.size === 0 || isCut || undefined));
    timers.forEach(clearTimeout);
  });
}
