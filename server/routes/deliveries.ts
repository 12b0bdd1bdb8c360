import { z } from 'zod';
import { send, testMessage } from '../../connectors/channels/send.js';
import { attemptSchema, listedAttemptSchema } from '../../core/endpoints/attempts.js';
import { endpointStatusSchema } from '../../core/endpoints/endpoint.js';
import { replayCountsSchema, replayPreviewSchema, type Replay } from '../../core/endpoints/replay.js';
import { NotFoundError } from '../../core/errors.js';
import { messageOfEvent } from '../../core/events.js';
import { insertAttempt, listAttempts } from '../../store/delivery/delivery-attempts.js';
import { listSetAside } from '../../store/delivery/endpoint-events.js';
import { getEndpoint, openSettings } from '../../store/delivery/endpoints.js';
import { previewReplay } from '../../store/delivery/replays.js';
import { findEvent } from '../../store/events/events.js';
import type { App, ServerDependencies } from '../dependencies.js';
import {
  answers,
  listOf,
  pageQuery,
  paginate,
  SEQUENCE_NUMBER,
  success,
  timeSchema,
  uuidParams as params,
} from '../envelope.js';

const replaySchema = z
  .strictObject({
    event_id: z.guid().optional(),
    since: timeSchema.optional(),
    set_aside: z.literal(true).optional(),
    shown: replayCountsSchema
      .optional()
      .describe('From the preview. If it would now do more, the answer is 409'),
  })
  .refine(
    ({ shown, ...replay }) => Object.keys(replay).length === 1,
    'Give one of event_id, since and set_aside',
  );

const replayOf = ({ event_id: eventId, since }: z.output<typeof replaySchema>): Replay =>
  eventId ? { eventId } : since ? { since } : { setAside: true };

const setAsideSchema = z.object({
  event_id: z.uuid(),
  event_type: z.string(),
  reason: z.string(),
  created_at: z.iso.datetime(),
});

export function deliveryRoutes(app: App, { db, vault, http, catalog, client }: ServerDependencies): void {
  const tags = ['Endpoints'];

  app.get(
    '/v1/endpoints/:id/attempts',
    {
      config: { scope: 'read' },
      schema: {
        tags,
        summary: 'List attempts to deliver, newest first',
        params,
        querystring: pageQuery(SEQUENCE_NUMBER).extend({ event_id: z.guid().optional() }),
        response: answers(listOf(listedAttemptSchema)),
      },
    },
    async ({ params, query }) => {
      const endpoint = await getEndpoint(db, params.id);
      const read = (limit: number) =>
        listAttempts(db, endpoint.id, { before: query.cursor, eventId: query.event_id, limit });
      return success(await paginate(query.page_size, read, ({ id }) => id));
    },
  );

  app.get(
    '/v1/endpoints/:id/events/:event_id',
    {
      config: { scope: 'read' },
      schema: {
        tags,
        summary: "Show an attempt's event, in the endpoint's view",
        description:
          "It is as the log has it now: after any erasure, before the endpoint's own monitor, and in the default format.",
        params: params.extend({ event_id: z.guid() }),
        response: answers(
          z.object({ id: z.uuid(), eventType: z.string(), timestamp: z.iso.datetime(), data: z.unknown() }),
        ),
      },
    },
    async ({ params }) => {
      await client.endpoints.get(params.id);
      const event = await findEvent(db, params.event_id);
      if (!event) throw new NotFoundError('This event is not in the log. It was a test, or has been erased.');
      return success({
        id: event.id,
        eventType: event.type,
        timestamp: event.createdAt,
        data: messageOfEvent(event),
      });
    },
  );

  app.get(
    '/v1/endpoints/:id/set-aside',
    {
      config: { scope: 'read' },
      schema: {
        tags,
        summary: 'List the events that the receiver kept rejecting',
        params,
        querystring: pageQuery(SEQUENCE_NUMBER),
        response: answers(listOf(setAsideSchema)),
      },
    },
    async ({ params, query }) => {
      const endpoint = await getEndpoint(db, params.id);
      const read = (limit: number) => listSetAside(db, endpoint.id, query.cursor ?? '0', limit);
      const { results, next } = await paginate(query.page_size, read, ({ seq }) => seq);
      return success({ results: results.map(({ seq, ...event }) => event), next });
    },
  );

  app.post(
    '/v1/endpoints/:id/test',
    {
      config: { scope: 'admin' },
      schema: {
        tags,
        summary: 'Send a test event now, and answer with how it went',
        params,
        response: answers(attemptSchema),
      },
    },
    async ({ params }) => {
      const endpoint = await getEndpoint(db, params.id);
      const sent = await send(
        { http, environment: catalog.environment },
        openSettings(vault, endpoint),
        testMessage(),
      );
      const attempt = await insertAttempt(db, endpoint.id, { ...sent, purpose: 'test' });
      if (!attempt) throw new NotFoundError('The endpoint was removed during the test.');
      return success(attempt);
    },
  );

  app.post(
    '/v1/endpoints/:id/replay',
    {
      config: { scope: 'admin' },
      schema: {
        tags,
        summary: 'Send again one event, all since a time, or those set aside',
        params,
        body: replaySchema,
        response: answers(endpointStatusSchema),
      },
    },
    async ({ params: { id }, body }) => {
      await client.endpoints.replay(id, replayOf(body), body.shown);
      return success(await client.endpoints.get(id));
    },
  );

  app.post(
    '/v1/endpoints/:id/replay/preview',
    {
      config: { scope: 'read', onlyReads: true },
      schema: {
        tags,
        summary: 'Show what a replay would send, and whether it would leave old values',
        params,
        body: replaySchema,
        response: answers(replayPreviewSchema),
      },
    },
    async ({ params, body }) =>
      success(await previewReplay(db, (await getEndpoint(db, params.id)).id, replayOf(body))),
  );

  app.post(
    '/v1/endpoints/:id/retry',
    {
      config: { scope: 'admin' },
      schema: {
        tags,
        summary: 'Try a failing endpoint now',
        params,
        response: answers(endpointStatusSchema),
      },
    },
    async ({ params: { id } }) => {
      await client.endpoints.retry(id);
      return success(await client.endpoints.get(id));
    },
  );
}
