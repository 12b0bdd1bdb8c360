/** A visitor has their export fetched from an SFTP server, in place of uploading it. */
import { z } from 'zod';
import { ProviderError } from '../../connectors/engine/errors.js';
import { tokensInMemory } from '../../connectors/engine/in-memory.js';
import { openAccess } from '../../connectors/engine/open.js';
import { UntrustedHost } from '../../connectors/sftp/session.js';
import { InputError } from '../../core/errors.js';
import { closing } from '../../core/parts.js';
import { keepKeys, type ConnectLink } from '../../store/access/connect-links.js';
import { rateBudgets } from '../../store/providers/rate-budgets.js';
import type { ServerDependencies } from '../dependencies.js';
import { choiceOf } from './choices.js';
import { mappedByHeaders, spendTry } from './connect.js';
import { saveThroughLink } from './save.js';

const text = (ifMissing: string) => z.string(ifMissing).trim().min(1, ifMissing).max(1000);

export const sftpSchema = z.strictObject({
  host: text("Give the server's name").regex(
    /^([\w.-]+|\[[\da-f:]+\])(:\d{1,5})?$/i,
    'Give the name alone, such as sftp.example.com or sftp.example.com:2222',
  ),
  username: text('Give the user name'),
  path: text("Give the file's path"),
  password: z.string().min(1).max(1000).optional(),
  sheet: z.string().min(1).optional(),
  host_key: z.string().max(1000).optional(),
});

export type PublicKeys = Record<'ssh' | 'pgp', string>;

/** Set if the visitor has yet to confirm that this is their server's. */
export interface SftpOutcome {
  fingerprint?: string;
}

async function sftpChoice(deps: ServerDependencies, link: ConnectLink) {
  const choice = await choiceOf(deps, link, 'file');
  const { keyPairs } = choice.definition;
  if (!choice.takesSftp || !keyPairs)
    throw new InputError('This link does not offer that. Load the page again.');
  return { ...choice, keyPairs };
}

/** They stay with the link, since installing them may take the visitor days. */
export async function publicKeysOf(deps: ServerDependencies, link: ConnectLink): Promise<PublicKeys> {
  const { ssh, pgp } = (await sftpChoice(deps, link)).keyPairs;
  let { keys } = link.plan;
  if (!keys) {
    await spendTry(deps, link);
    const made = await Promise.all(
      [ssh, pgp].map(async (pair) => [pair.credential, await pair.make()] as const),
    );
    keys = await keepKeys(deps.db, deps.vault, link.id, Object.fromEntries(made));
  }
  return { ssh: await ssh.publicHalf(keys), pgp: await pgp.publicHalf(keys) };
}

/** Saves the feed only once its newest file has been read. */
export async function connectBySftp(
  deps: ServerDependencies,
  link: ConnectLink,
  { host, username, path, password, ...chosen }: z.output<typeof sftpSchema>,
): Promise<SftpOutcome> {
  const { offer, definition, keyPairs } = await sftpChoice(deps, link);
  await spendTry(deps, link);
  const steps = (path.startsWith('/') ? path : `/~/${path.replace(/^~\//, '')}`)
    .split('/')
    .map(encodeURIComponent);
  const connection = {
    ...offer,
    settings: {
      ...offer.settings,
      ...chosen,
      url: `sftp://${encodeURIComponent(username)}@${host}${steps.join('/')}`,
    },
    // A key that the server does not know would count as a failed sign-in each time.
    credentials: { ...link.plan.keys, ...(password && { password, [keyPairs.ssh.credential]: undefined }) },
  };
  const { api, settings } = openAccess(deps, {
    ...connection,
    budgets: rateBudgets(deps.db),
    tokens: tokensInMemory(),
  });
  try {
    for (const model of Object.values(definition.models)) {
      const page = await model.fetchPage({
        api,
        settings,
        cursor: null,
        since: null,
        bookmark: null,
        full: true,
      });
      await saveThroughLink(
        deps,
        link,
        await closing(page, () => mappedByHeaders(deps, link, connection, page)),
      );
    }
    return {};
  } catch (error) {
    if (error instanceof UntrustedHost) return { fingerprint: error.fingerprint };
    if (!(error instanceof ProviderError)) throw error;
    // What a name resolves to in our network is not for the visitor.
    const isBlocked = error.message.includes('SYNCLINE_ALLOW_HOSTS');
    throw new InputError(
      `${isBlocked ? `${host} has no public address.` : error.message} Nothing was saved.`,
    );
  }
}
