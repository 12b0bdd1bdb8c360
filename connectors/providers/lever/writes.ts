/** An opportunity is both the candidate and the application, so the two have one id. */
import { z } from 'zod';
import * as f from '../../engine/fields.js';
import { notesAndFiles, renamed, unifiedWrites } from '../../engine/unified-writes.js';
import { apply } from './apply.js';
import { addFile, addNote, pathOfOpportunity, read, set } from './calls.js';

const contactSchema = z.object({
  name: f.text,
  emails: f.list(z.string()),
  phones: f.list(z.looseObject({ value: z.string() })),
});

export const LEVER_WRITES = {
  apply,
  ...unifiedWrites((changed) => (changed === 'ats_candidates' ? ['opportunities'] : []), {
    // The person's details are those of the contact, which all their opportunities share.
    ats_update_candidate: ({ ids, request: { candidate }, ...context }) =>
      context.step('update', {
        prepare: () => read(context, pathOfOpportunity(ids.candidate_id)),
        send(opportunity) {
          const { name, emails, phones } = contactSchema.parse(opportunity);
          const { email_address: email, phone_number: phone } = candidate;
          const json = {
            name: renamed(name, candidate),
            emails: email === undefined ? emails : [email, ...emails.slice(1)],
            phones: phone === undefined ? phones : [...(phone ? [{ value: phone }] : []), ...phones.slice(1)],
          };
          return context.api.write({
            method: 'PUT',
            path: `/contacts/${f.id.parse(opportunity.contact)}`,
            json,
          });
        },
        isIdempotent: true,
      }),
    ats_add_candidate_tag: ({ ids, request, ...context }) =>
      set(context, 'POST', ids.candidate_id, 'addTags', { tags: [request.tag.name] }),
    ats_remove_candidate_tag: ({ ids, request, ...context }) =>
      set(context, 'POST', ids.candidate_id, 'removeTags', { tags: [request.tag.name] }),
    ats_move_application_to_stage: ({ ids, ...context }) =>
      set(context, 'PUT', ids.application_id, 'stage', { stage: ids.stage_id }),
    async ats_reject_application({ ids, request, ...context }) {
      await set(context, 'PUT', ids.application_id, 'archived', { reason: ids.rejection_reason_id });
      if (request.note) await addNote(context, ids.application_id, request.note);
    },
    ...notesAndFiles(addNote, addFile),
  }),
};
