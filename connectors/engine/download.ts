import type { Readable } from 'node:stream';
import { isJsonObject, type JsonObject } from '../../core/json.js';
import { withholds, type Policy } from '../../core/privacy/policy.js';
import type { ProviderApi } from './api.js';
import { badResponse } from './errors.js';
import type { Model } from './provider.js';

export interface Download {
  contentType: string;
  /** The caller must read it to its end or destroy it. */
  body: Readable;
}

/** Opens a record's file. A link that is refused has probably expired, so the record is read again for a fresh one. */
export async function openFile(
  { api, settings, model }: { api: ProviderApi; settings: Record<string, unknown>; model: Model },
  record: { id: string; data: JsonObject },
): Promise<Download> {
  async function open(row: unknown): Promise<Download | undefined> {
    const url = isJsonObject(row) ? model.file?.of(row)?.url : undefined;
    if (!url) return undefined;
    const { status, headers, body } = await api.download(url);
    if (status === 200) return { contentType: headers['content-type'] ?? 'application/octet-stream', body };
    body.on('error', () => {}).destroy();
    return undefined;
  }

  const download =
    (await open(record.data)) ??
    (await open((await model.fetchByIds?.({ api, settings, ids: [record.id] }))?.[0]));
  if (download) return download;
  throw badResponse(`The provider did not hand out the file of ${record.id}, even at a fresh link.`);
}

/** A file goes with its link: where the policy takes the link out of a record, the file is not fetched either. */
export function isFileOmitted(model: Model, data: JsonObject, policy: Policy): boolean {
  return withholds(policy) && model.file?.of(data) === undefined;
}
