import { basename } from 'node:path';
import pc from 'picocolors';
import type { Run } from '../core/integrations/runs.js';
import { stringifyJson } from '../core/json.js';
import type { MappingPreview } from '../server/routes/mappings.js';
import type { Uploaded } from '../server/routes/uploads.js';
import { path, type Api } from './api.js';
import { readInput } from './diff/read-input.js';
import { followRequest, type SyncRequest } from './follow-run.js';
import { table } from './output.js';
import { printable } from './render-difference.js';

const WIDEST_VALUE = 32;

export async function uploadFile(api: Api, id: string, file: string): Promise<Uploaded> {
  const request = { query: { name: basename(file) }, body: await readInput(file) };
  return (await api.request<{ data: Uploaded }>('PUT', path`/v1/integrations/${id}/file`, request)).data;
}

export function previewMapping(api: Api, id: string, mapping?: unknown): Promise<MappingPreview> {
  return api.call('POST', path`/v1/integrations/${id}/mapping/preview`, { mapping });
}

/** Resolves with the run after which the unified list follows the mapping. */
export async function saveMapping(api: Api, id: string, { mapping }: MappingPreview): Promise<Run> {
  const route = path`/v1/integrations/${id}`;
  await api.call('PATCH', route, { settings: { mapping } });
  const { request_id: requestId } = await api.call<SyncRequest>('POST', `${route}/sync`, {});
  const run = await followRequest(api, id, requestId);
  // The change may have had a run of its own, which then met the cells that cannot be converted.
  const { results } = await api.call<{ results: Run[] }>('GET', `${route}/runs?page_size=2`);
  const earlier = results
    .filter(({ trigger }) => trigger === 'reconfigure')
    .flatMap(({ warnings }) => warnings);
  return { ...run, warnings: [...new Set([...earlier, ...run.warnings])] };
}

export function renderMapping({ mapping, columns, samples }: MappingPreview): string {
  const mapped = Object.entries(mapping.fields ?? {});
  const shown = (value: unknown) =>
    printable(typeof value === 'string' ? value : stringifyJson(value ?? null)).slice(0, WIDEST_VALUE);
  const unused = columns.filter((column) => !mapped.some(([, used]) => used === column));
  const faults = samples.flatMap(({ id, cells }) =>
    mapped.flatMap(([field, column]) =>
      cells[field]?.fault ? `"${column}" of ${id} ${cells[field].fault}.` : [],
    ),
  );
  return [
    table([
      [mapping.list.toUpperCase(), 'COLUMN', 'SAMPLE'].map(pc.bold),
      ...mapped.map(([field, column]) => [
        printable(field),
        printable(column),
        shown(samples[0]?.cells[field]?.value),
      ]),
    ]),
    ...(unused.length > 0 ? [pc.dim(`Not mapped: ${printable(unused.join(', '))}`)] : []),
    ...faults.map((fault) => pc.yellow(printable(fault))),
  ].join('\n');
}
