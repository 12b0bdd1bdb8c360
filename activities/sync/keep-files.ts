import { isFileOmitted, openFile } from '../../connectors/engine/download.js';
import { badResponse, ProviderError } from '../../connectors/engine/errors.js';
import { deleteFiles, findWithoutFile, markWhole, saveChunk } from '../../store/sync/files.js';
import { readRecords, type StoredRecord } from '../../store/sync/records.js';
import { addToRun } from '../../store/sync/runs.js';
import type { ModelSync } from './model-sync.js';

const CHUNK_BYTES = 2 ** 20;
const MAX_FILE_BYTES = 100 * 2 ** 20;

/** Downloads the files that are not stored yet. One that fails is a warning, and the next sync tries again. */
export async function keepFiles(sync: ModelSync): Promise<boolean> {
  const { key, attempt, source } = sync;
  if (!source.model.file?.isKept(source.settings)) return true;
  const resumeAfter = sync.state.filesTriedThrough ?? '';
  for (const id of (await findWithoutFile(attempt.db, key)).filter((missing) => missing > resumeAfter)) {
    if (attempt.shouldYield()) return false;
    const warnings: string[] = [];
    try {
      for (const record of (await readRecords(attempt.db, key, [id])).values()) await keepFile(sync, record);
    } catch (error) {
      if (!(error instanceof ProviderError)) throw error;
      warnings.push(`${key.model}: the file of ${id} is not stored yet. ${error.message}`);
    }
    await sync.commit(async (tx) => {
      await addToRun(tx, attempt.run.id, { warnings });
      return { filesTriedThrough: id };
    });
  }
  if (sync.state.filesTriedThrough)
    await sync.commit(() => Promise.resolve({ filesTriedThrough: undefined }));
  return true;
}

/** Holds one chunk in memory, and no transaction open while it waits for the next. */
async function keepFile(sync: ModelSync, record: StoredRecord): Promise<void> {
  const { key, source } = sync;
  if (isFileOmitted(source.model, record.data, sync.intake.policy)) return;
  await sync.commit((tx) => deleteFiles(tx, key, [record.id]));
  const { contentType, body } = await openFile(sync.source, record);
  const file = { contentType, size: 0, chunks: 0 };
  for await (const chunk of inChunks(body)) {
    file.size += chunk.length;
    if (file.size > MAX_FILE_BYTES) throw badResponse(`It is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB.`);
    await sync.commit((tx) => saveChunk(tx, key, record.id, file.chunks++, chunk));
  }
  await sync.commit((tx) => markWhole(tx, key, record.id, file));
}

async function* inChunks(body: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let pieces: Buffer[] = [];
  let size = 0;
  try {
    for await (const piece of body) {
      pieces.push(piece);
      size += piece.length;
      if (size < CHUNK_BYTES) continue;
      yield Buffer.concat(pieces);
      [pieces, size] = [[], 0];
    }
  } catch {
    throw badResponse('The download broke off.');
  }
  if (size > 0) yield Buffer.concat(pieces);
}
