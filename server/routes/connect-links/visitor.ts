/** The connect page's own routes. They are no part of the API, so the reference leaves them out. */
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { ProviderField } from '../../../connectors/engine/provider.js';
import { ConflictError } from '../../../core/errors.js';
import { isJsonObject } from '../../../core/json.js';
import { closing } from '../../../core/parts.js';
import { columnMappingSchema } from '../../../core/unified/columns/mapping.js';
import type { ConnectLink } from '../../../store/access/connect-links.js';
import { takeCensus, type Census } from '../../connect-links/census.js';
import { choiceOf, choicesOf } from '../../connect-links/choices.js';
import { connectByCredentials, connectByFile, readFile, spendTry } from '../../connect-links/connect.js';
import { LIST_OF_FILE } from '../../connect-links/offers.js';
import { isBound } from '../../connect-links/save.js';
import { openSetup, saveSetup, setupSchema } from '../../connect-links/setup.js';
import { connectBySftp, publicKeysOf, sftpSchema } from '../../connect-links/sftp.js';
import { viewOf } from '../../connect-links/view.js';
import { beginConsent, CALLBACK_PATH } from '../../consent.js';
import type { App, ServerDependencies } from '../../dependencies.js';
import { success } from '../../envelope.js';
import { changedSetup } from '../../integration-setup.js';
import { listProviderFields } from '../../privacy/provider-fields.js';
import { publicUrl } from '../../public-url.js';
import { takeFiles, withUploadedFile } from '../../uploaded-file.js';

const config = { scope: 'no key', takesVisitor: true, confinesItself: true } as const;
const linkOf = ({ caller }: FastifyRequest) => caller.link as ConnectLink;
const entriesSchema = z.record(z.string(), z.union([z.string().max(10_000), z.boolean()])).default({});

export function visitorRoutes(app: App, deps: ServerDependencies): void {
  app.get('/v1/link', { config, schema: { hide: true } }, async (request) =>
    success(await viewOf(deps, linkOf(request))),
  );

  app.post(
    '/v1/link/credentials',
    {
      config,
      schema: {
        hide: true,
        summary: 'Enter credentials',
        body: z.strictObject({ provider: z.string(), credentials: entriesSchema, settings: entriesSchema }),
      },
    },
    async (request) => {
      const problems = await connectByCredentials(deps, linkOf(request), request.body);
      return success({ problems: problems.map(({ kind, reason, model }) => ({ kind, reason, model })) });
    },
  );

  app.post(
    '/v1/link/consent',
    {
      config,
      schema: { hide: true, summary: 'Go to consent', body: z.strictObject({ provider: z.string() }) },
    },
    async (request) => {
      const link = linkOf(request);
      const { provider, ...patch } = (await choiceOf(deps, link, 'consent', request.body.provider)).offer;
      const base = publicUrl(deps, request);
      return success(
        await beginConsent(deps, {
          id: link.plan.integrationId,
          provider,
          patch: isBound(link) ? {} : patch,
          linkId: link.id,
          redirectUri: base + CALLBACK_PATH,
          returnUrl: `${base}/link/${link.id}#${String(request.headers['x-connect-link'])}`,
        }),
      );
    },
  );

  app.post(
    '/v1/link/sftp/keys',
    { config, schema: { hide: true, summary: 'Make key pairs' } },
    async (request) => success(await publicKeysOf(deps, linkOf(request))),
  );

  app.post(
    '/v1/link/sftp',
    { config, schema: { hide: true, summary: 'Enter an SFTP server', body: sftpSchema } },
    async (request) => success(await connectBySftp(deps, linkOf(request), request.body)),
  );

  app.put(
    '/v1/link/mapping',
    { config, schema: { hide: true, summary: 'Correct the mapping', body: columnMappingSchema } },
    async (request) => {
      const link = linkOf(request);
      const hasColumns = (await choicesOf(deps, link)).some(
        ({ method }) => method === 'file' || method === 'sftp',
      );
      if (!hasColumns || !link.isConnected || request.body.list !== LIST_OF_FILE[link.plan.category])
        throw new ConflictError('This link does not offer that. Load the page again.');
      await deps.client.integrations.reconfigure(link.plan.integrationId, (current) =>
        changedSetup(deps, current, { settings: { mapping: request.body } }),
      );
      return success({});
    },
  );

  app.put(
    '/v1/link/setup',
    { config, schema: { hide: true, summary: 'Choose what to share', body: setupSchema } },
    async (request) => {
      await saveSetup(deps, linkOf(request), request.body);
      return success({});
    },
  );
}

/** What the visitor chooses from. */
export interface SetupOptions {
  census: Census | null;
  fields: Pick<ProviderField, 'key' | 'label'>[];
}

export function visitorFileRoutes(app: App, deps: ServerDependencies): void {
  takeFiles(app);
  const querystring = z.object({ name: z.string().optional(), sheet: z.string().optional() });
  app.put(
    '/v1/link/setup/options',
    {
      config: { ...config, onlyReads: true },
      schema: { hide: true, querystring },
    },
    async (request) => {
      const link = linkOf(request);
      const { integration, view } = await openSetup(deps, link);
      await spendTry(deps, link);
      const file = view.needsFile
        ? (await withUploadedFile(request, (given) => readFile(deps, link, given, request.query.sheet)))
            .upload
        : undefined;
      return closing(file ?? {}, async () => {
        const rows = file?.rows.filter(isJsonObject);
        const fields = view.customFields.length > 0 ? await listProviderFields(deps, integration, rows) : [];
        return success<SetupOptions>({
          census: view.people && (await takeCensus(deps, integration, file)),
          fields: fields.map(({ key, label }) => ({ key, label })),
        });
      });
    },
  );
  app.put(
    '/v1/link/file',
    { config, schema: { hide: true, summary: 'Upload a file', querystring } },
    async (request) => {
      await withUploadedFile(request, (file) =>
        connectByFile(deps, linkOf(request), file, request.query.sheet),
      );
      return success({});
    },
  );
}
