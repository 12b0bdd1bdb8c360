/** A visitor's uploaded file, from its bytes to the feed. */
import type { UploadedFile } from '../../../connectors/engine/provider.js';
import { InputError } from '../../../core/errors.js';
import { isJsonObject } from '../../../core/json.js';
import type { Notice } from '../../../core/link-states.js';
import { closing } from '../../../core/parts.js';
import { parseInput } from '../../../core/validation.js';
import { markConnected, type ConnectLink } from '../../../store/access/connect-links.js';
import type { Transaction } from '../../../store/database.js';
import { getIntegration } from '../../../store/integrations.js';
import { approveOnly, findUploadId } from '../../../store/sync/accepted-files.js';
import { insertRequest } from '../../../store/sync/requests.js';
import type { ServerDependencies } from '../../dependencies.js';
import { changedSetup } from '../../integration-setup.js';
import { storeUpload } from '../../privacy/uploads.js';
import { choiceOf } from '../choices.js';
import { spend } from '../limits.js';
import { linkClosed, notOffered, VisitorError } from '../notices.js';
import { saveThroughLink } from '../save.js';
import { setupOf } from '../setup.js';
import { readingChosen, type FileChoices } from './choices.js';
import { withoutClosingRows } from './closing-rows.js';
import type { GivenFile } from './plan.js';
import { previewFile, previewOutdated, requireShown, type FilePreview } from './preview.js';
import { noticeOfRefusal } from './wording.js';

/** The caller must close `file`. The offer's `sheet` is the one that was read. */
export async function readFile(
  deps: ServerDependencies,
  link: ConnectLink,
  bytes: UploadedFile,
  choices: FileChoices,
): Promise<GivenFile & { leftOut?: Notice[] }> {
  const { offer, definition } = await choiceOf(deps, link, 'file');
  await spend(deps, link, 'previews');
  async function read(sheet: unknown) {
    const settings = { ...offer.settings, ...readingChosen(choices), sheet };
    const file = await definition.uploads?.read(bytes, parseInput(definition.settings, settings, 'settings'));
    if (!file?.rows.some(isJsonObject)) throw new InputError('The file has no rows. Export it again.');
    // The encoding and the header's row are this file's alone.
    const given = { offer: { ...offer, settings: { ...offer.settings, sheet } }, file, choices };
    return choices.keepsTotal ? given : { ...given, ...(await withoutClosingRows(file)) };
  }
  try {
    return await read(choices.sheet ?? offer.settings.sheet).catch((error: unknown) => {
      // Last month's sheet was March, and this month's only one is April.
      const isRenamed =
        error instanceof InputError && !choices.sheet && error.message.includes('has no sheet');
      return isRenamed ? read(undefined) : Promise.reject(error as Error);
    });
  } catch (error) {
    throw error instanceof InputError
      ? new VisitorError(400, noticeOfRefusal(error.message), error.message)
      : error;
  }
}

export async function previewUpload(
  deps: ServerDependencies,
  link: ConnectLink,
  bytes: UploadedFile,
  choices: FileChoices,
): Promise<FilePreview> {
  const given = await readFile(deps, link, bytes, choices);
  return closing(given.file, async () => (await previewFile(deps, link, given)).preview);
}

/** The first file makes a feed. A later one is saved together with its key and mapping, so that no sync sees half. */
export async function acceptUpload(
  deps: ServerDependencies,
  link: ConnectLink,
  bytes: UploadedFile,
  choices: FileChoices,
): Promise<void> {
  const { integrationId: id } = link.plan;
  const { shown } = choices;
  // The page of 0.2.0 knew no preview, and no link for a later file.
  if (shown === undefined && link.isRelink) throw notOffered();
  if ((await setupOf(deps, link))?.view.isPending) throw notOffered();
  const given = await readFile(deps, link, bytes, choices);
  const { offer, file } = given;
  await closing(file, async () => {
    const { preview, patch, basis } = await previewFile(deps, link, given);
    if (shown !== undefined || preview.obstacle?.code !== 'key_undecided')
      requireShown(preview, shown ?? preview.digest);
    const settings = { ...patch.settings, sheet: offer.settings.sheet ?? null };
    async function store(tx: Transaction): Promise<void> {
      const progress = { hasFile: true, receipt: choices.receipt };
      if (!(await markConnected(tx, link, progress))) throw linkClosed();
      await storeUpload(deps, tx, await getIntegration(tx, id), file);
    }
    if (!basis)
      return saveThroughLink(
        deps,
        link,
        { ...offer, ...patch, settings: { ...offer.settings, ...settings } },
        { alongside: store },
      );

    await deps.client.integrations.reconfigure(
      id,
      (current) => changedSetup(deps, current, { ...patch, settings }),
      {
        revision: basis.revision,
        async alongside(tx) {
          if ((await findUploadId(tx, id)) !== basis.uploadId) throw previewOutdated();
          await store(tx);
          // Whoever made the list may take it back until they finish. After that, the deletion guard is the operator's.
          if (!link.isRelink && shown !== undefined) await approveOnly(tx, basis.mirror, basis.leaving);
          await insertRequest(tx, id, { kind: 'sync', full: false });
        },
      },
    );
  });
}
