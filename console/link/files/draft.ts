import type { FileChoices } from '../../../server/connect-links/files/choices.js';
import type { FilePreview } from '../../../server/connect-links/files/preview.js';
import type { SftpOutcome } from '../../../server/connect-links/sftp.js';
import { ask, LinkError, sendFile } from '../api.js';

export type SftpServer = Partial<Record<'host' | 'username' | 'path' | 'password' | 'host_key', string>>;

/** A file that is not accepted yet: one on the visitor's disk, or the newest on their server. */
export interface Draft {
  /** Also the receipt that it is accepted with. */
  id: string;
  file?: File;
  server?: SftpServer;
  choices: FileChoices;
  /** Its preview without any choices, where that has come already. */
  first?: FilePreview;
}

export const newDraft = (source: Omit<Draft, 'id' | 'choices'>): Draft => ({
  ...source,
  id: crypto.getRandomValues(new Uint32Array(2)).join('-'),
  choices: {},
});

async function bySftp({ server }: Draft, choices: FileChoices): Promise<SftpOutcome> {
  const outcome = await ask<SftpOutcome>('POST', '/sftp', { ...server, choices });
  if (outcome.fingerprint) throw new LinkError({ code: 'stale' });
  return outcome;
}

export async function previewOf(draft: Draft): Promise<FilePreview | undefined> {
  const { file, choices } = draft;
  return file ? sendFile('/file/preview', file, choices) : (await bySftp(draft, choices)).preview;
}

export async function accept(draft: Draft, { digest }: FilePreview): Promise<void> {
  const choices = { ...draft.choices, shown: digest, receipt: draft.id };
  await (draft.file ? sendFile('/file', draft.file, choices) : bySftp(draft, choices));
}
