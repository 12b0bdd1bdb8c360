import { z } from 'zod';
import { ConflictError } from '../../core/errors.js';
import { getIntegration, openCredentials } from '../../store/integrations.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { answers, idParams, success } from '../envelope.js';
import { changedSetup } from '../integration-setup.js';

const keyPairSchema = z.object({
  public_key: z.string().describe("For the SFTP server's owner, or for whoever encrypts the files"),
});
export type KeyPair = z.output<typeof keyPairSchema>;

export function keyPairRoutes(app: App, deps: ServerDependencies): void {
  const { db, vault, catalog, client } = deps;
  app.post(
    '/v1/integrations/:id/key-pairs/:kind',
    {
      config: { scope: 'admin' },
      schema: {
        tags: ['Integrations'],
        summary: "Show the public half of a feed's SSH or PGP key",
        description:
          'If the feed has no such key, one is made and stored among its credentials. The private half is never shown.',
        params: idParams.extend({ kind: z.enum(['ssh', 'pgp']) }),
        response: answers(keyPairSchema),
      },
    },
    async ({ params: { id, kind } }) => {
      const integration = await getIntegration(db, id);
      const pair = catalog.get(integration.provider).keyPairs?.[kind];
      if (!pair) throw new ConflictError(`${id} is no feed. Only a feed has key pairs.`);
      if (!openCredentials(vault, integration)[pair.credential]) {
        const made = await pair.make();
        // Another request may have made one meanwhile, and shown it.
        await client.integrations.reconfigure(id, (current) =>
          changedSetup(deps, current, {
            credentials: { [pair.credential]: openCredentials(vault, current)[pair.credential] ?? made },
          }),
        );
      }
      return success({
        public_key: await pair.publicHalf(openCredentials(vault, await getIntegration(db, id))),
      });
    },
  );
}
