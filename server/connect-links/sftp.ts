/** A visitor has their export fetched from an SFTP server, in place of uploading it. */
import { z } from 'zod';
import { ProviderError } from '../../connectors/engine/errors.js';
import { tokensInMemory } from '../../connectors/engine/in-memory.js';
import { openAccess } from '../../connectors/engine/open.js';
import { fetchInFull } from '../../connectors/engine/read-live.js';
import { UntrustedHost } from '../../connectors/sftp/session.js';
import { closing } from '../../core/parts.js';
import { countUse, keepKeys, type ConnectLink } from '../../store/access/connect-links.js';
import { rateBudgets } from '../../store/providers/rate-budgets.js';
import type { ServerDependencies } from '../dependencies.js';
import { choiceOf } from './choices.js';
import { fileChoicesSchema, readingChosen } from './files/choices.js';
import { previewFile, requireShown, type FilePreview } from './files/preview.js';
import { noticeOfSftp } from './files/wording.js';
import { spend } from './limits.js';
import { notOffered, VisitorError } from './notices.js';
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
  host_key: z.string().max(1000).optional(),
  choices: fileChoicesSchema.default({}),
});

export type PublicKeys = Record<'ssh' | 'pgp', string>;

/** It has neither once the feed is saved. */
export interface SftpOutcome {
  /** The visitor has yet to confirm that this is their server's. */
  fingerprint?: string;
  preview?: FilePreview;
}

async function sftpChoice(deps: ServerDependencies, link: ConnectLink) {
  const choice = await choiceOf(deps, link, 'file');
  const { keyPairs } = choice.definition;
  if (!choice.takesSftp || !keyPairs) throw notOffered();
  return { ...choice, keyPairs };
}

/** They stay with the link, since installing them may take the visitor days. */
export async function publicKeysOf(deps: ServerDependencies, link: ConnectLink): Promise<PublicKeys> {
  const { ssh, pgp } = (await sftpChoice(deps, link)).keyPairs;
  let { keys } = link.plan;
  if (!keys) {
    await spend(deps, link, 'tries');
    const made = await Promise.all(
      [ssh, pgp].map(async (pair) => [pair.credential, await pair.make()] as const),
    );
    keys = await keepKeys(deps.db, deps.vault, link.id, Object.fromEntries(made));
  }
  return { ssh: await ssh.publicHalf(keys), pgp: await pgp.publicHalf(keys) };
}

/** Saves the feed only once the preview of its newest file is accepted. */
export async function connectBySftp(
  deps: ServerDependencies,
  link: ConnectLink,
  { host, username, path, password, host_key, choices }: z.output<typeof sftpSchema>,
): Promise<SftpOutcome> {
  const { offer, definition, keyPairs } = await sftpChoice(deps, link);
  await spend(deps, link, 'previews');
  await spend(deps, link, 'tries');
  const steps = (path.startsWith('/') ? path : `/~/${path.replace(/^~\//, '')}`)
    .split('/')
    .map(encodeURIComponent);
  const connection = {
    ...offer,
    settings: {
      ...offer.settings,
      ...readingChosen(choices),
      ...(host_key && { host_key }),
      url: `sftp://${encodeURIComponent(username)}@${host}${steps.join('/')}`,
    },
    // A key that the server does not know would count as a failed sign-in each time.
    credentials: { ...link.plan.keys, ...(password && { password, [keyPairs.ssh.credential]: undefined }) },
  };
  const opened = openAccess(deps, {
    ...connection,
    budgets: rateBudgets(deps.db),
    tokens: tokensInMemory(),
  });
  const [model] = Object.values(definition.models);
  if (!model) throw notOffered();
  try {
    const page = await fetchInFull(opened, model);
    return await closing(page, async () => {
      // A sign-in that worked was no guess, and each change in the preview takes one.
      await countUse(deps.db, link.id, 'tries', -1);
      const { preview, patch } = await previewFile(deps, link, { offer: connection, file: page, choices });
      if (choices.shown === undefined) return { preview };
      requireShown(preview, choices.shown);
      await saveThroughLink(deps, link, {
        ...connection,
        ...patch,
        settings: { ...connection.settings, ...patch.settings },
      });
      return {};
    });
  } catch (error) {
    if (error instanceof UntrustedHost) return { fingerprint: error.fingerprint };
    if (!(error instanceof ProviderError)) throw error;
    const notice = noticeOfSftp(error.problem);
    // What a name resolves to in our network is not for the visitor.
    const reason = notice.code === 'sftp_private' ? `${host} has no public address.` : error.message;
    throw new VisitorError(400, notice, `${reason} Nothing was saved.`);
  }
}
