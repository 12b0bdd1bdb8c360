/** Harvest's notes and files in the unified model. */
import { z } from 'zod';
import type { JsonObject } from '../../../../core/json.js';
import * as ats from '../../../../core/unified/ats.js';
import * as f from '../../../engine/fields.js';
import type { LiveReadRequest, Provider } from '../../../engine/provider.js';
import { mapping, one, view } from '../../../engine/unified.js';
import { readAll, type Query } from './paging.js';
import { personOf, times, timesOf, users } from './unified-jobs.js';

const owners = { id: f.id, candidate_id: f.id, application_id: f.reference, ...times };
const fileFields = { ...owners, type: f.word('resume'), filename: f.text };

function ownersOf(row: z.output<z.ZodObject<typeof owners>>, idOf: ats.IdOf) {
  return {
    remote_id: row.id,
    candidate_id: idOf('ats_candidates', row.candidate_id),
    application_id: row.application_id && idOf('ats_applications', row.application_id),
    ...timesOf(row),
  };
}

function fileOf(row: z.output<z.ZodObject<typeof fileFields>>, idOf: ats.IdOf) {
  const type = f.translate({ resume: 'CV', cover_letter: 'COVER_LETTER' } as const, row.type) ?? 'OTHER';
  return { ...ownersOf(row, idOf), type, file_name: row.filename } as const;
}

const asHtml = (text: string) =>
  text.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`).replaceAll('\n', '<br>');

export const unifiedDocuments = {
  ats_attachments: mapping(view('attachments', fileFields), (row, idOf) => ats.attachment(fileOf(row, idOf))),
  ats_notes: mapping(
    view(
      'notes',
      { ...owners, subject: f.text, body: f.text, visibility: f.word('public') },
      { author: one('user_id', users) },
    ),
    (row, idOf) => {
      const author = row.author && personOf(row.author, idOf);
      return ats.note({
        ...ownersOf(row, idOf),
        title: row.subject,
        content_html: row.body && asHtml(row.body),
        is_private: row.visibility === null ? null : !row.visibility.startsWith('public'),
        author,
        author_id: author?.id,
      });
    },
  ),
};

async function listFiles({ api, idOf, omit }: LiveReadRequest, query: Query) {
  const rows = ((await readAll(api, 'attachments', query)) as JsonObject[]).map((row) =>
    omit(row, 'attachments'),
  );
  const files = f.list(z.object({ ...fileFields, url: z.string() })).parse(rows);
  const results = files.map((file) => ({
    ...fileOf(file, idOf),
    id: idOf('ats_attachments', file.id),
    file_name: file.filename ?? 'file',
    // Harvest does not say.
    content_type: 'application/octet-stream',
    data_url: file.url,
  }));
  return { results };
}

export const HARVEST_READS: Provider['reads'] = {
  ats_get_application_attachments: (request) =>
    listFiles(request, { application_ids: request.ids.application_id }),
  ats_get_candidate_attachments: (request) => listFiles(request, { candidate_ids: request.ids.candidate_id }),
};
