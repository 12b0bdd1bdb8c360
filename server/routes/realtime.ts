import { z } from 'zod';
import { subjectOf } from '../access/callers.js';
import { issueToken, TOKEN_SECONDS } from '../access/tokens.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { SocketServer } from '../realtime/socket-server.js';

const tokenSchema = z.object({
  access_token: z.string(),
  team_id: z.string(),
  token_type: z.string(),
  expires_in: z.int(),
});

export function realtimeRoutes(app: App, deps: ServerDependencies): void {
  const tags = ['Changes'];
  const sockets = new SocketServer(deps);
  app.server.on('upgrade', (request, stream, head) => void sockets.upgrade(request, stream, head));
  app.addHook('preClose', () => sockets.drain());

  // Neither route reads its body, whatever a client declares it to be.
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, _body, done) => done(null));

  app.post(
    '/v4/oauth2/token',
    {
      config: { scope: 'read', confinesItself: true, onlyReads: true },
      schema: { tags, summary: 'Get a token for the WebSocket at /realtime', response: { 200: tokenSchema } },
    },
    async ({ caller }) => ({
      access_token: await issueToken(deps.vault, subjectOf(caller)),
      team_id: 'syncline',
      token_type: 'Bearer',
      expires_in: TOKEN_SECONDS,
    }),
  );

  app.post(
    '/api/v1/events/ack',
    {
      config: { open: true },
      bodyLimit: 1024,
      schema: {
        tags,
        security: [],
        summary: "Take a Kadoa client's acknowledgement",
        description: 'It has no effect: a client resumes by its cursor.',
      },
    },
    () => ({ success: true }),
  );
}
