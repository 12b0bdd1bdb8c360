import type { ListName } from '../../../core/unified/model/index.js';
import * as f from '../../engine/fields.js';
import { refusal, renamed, resultAsText, unifiedWrites } from '../../engine/unified-writes.js';
import { apply } from './apply.js';
import { listAll, readOne } from './calls.js';
import { addFile, addNote, candidateOf, changeStage, create, readApplication } from './steps.js';

const MODELS: Partial<Record<ListName, string[]>> = {
  ats_applications: ['applications'],
  ats_candidates: ['candidates'],
};

/** Ashby's API cannot take a tag off. */
export const ASHBY_WRITES = {
  apply,
  ...unifiedWrites((list) => MODELS[list] ?? [], {
    ats_update_candidate: ({ ids: { candidate_id: id }, request: { candidate }, api, step }) =>
      step('update', {
        prepare: async () => renamed(f.text.parse((await readOne(api, 'candidate', { id })).name), candidate),
        send: (name) =>
          api.write({
            path: '/candidate.update',
            json: { id, name, email: candidate.email_address, phoneNumber: candidate.phone_number },
          }),
        isIdempotent: true,
      }),
    ats_add_candidate_tag: ({ ids, request, ...context }) =>
      context.step('tag', {
        // Creating a tag that exists gives that one.
        prepare: () => create(context, { path: '/candidateTag.create', json: { title: request.tag.name } }),
        send: (tagId) =>
          context.api.write({ path: '/candidate.addTag', json: { candidateId: ids.candidate_id, tagId } }),
        isIdempotent: true,
      }),

    ats_move_application_to_stage: ({ ids, ...context }) =>
      changeStage(context, { applicationId: ids.application_id, interviewStageId: ids.stage_id }),
    // A rejection is a move to the archive stage of the application's interview plan.
    async ats_reject_application({ ids, request, ...context }) {
      const { candidate, currentInterviewStage: current } = await readApplication(
        context,
        ids.application_id,
      );
      const stages = await listAll(context.api, 'interviewStage', {
        interviewPlanId: current?.interviewPlanId,
      });
      const archive = stages.find(({ type }) => type === 'Archived');
      if (!archive)
        throw refusal("The application's interview plan has no archive stage.", 'Add one in Ashby.');
      await changeStage(context, {
        applicationId: ids.application_id,
        interviewStageId: archive.id,
        archiveReasonId: ids.rejection_reason_id,
      });
      if (request.note) await addNote(context, candidate.id, request.note);
    },

    ats_add_application_note: async ({ ids, request, ...context }) =>
      addNote(context, await candidateOf(context, ids.application_id), request.content),
    ats_add_application_result_link: async ({ ids, request, ...context }) =>
      addNote(context, await candidateOf(context, ids.application_id), resultAsText(request)),
    ats_add_candidate_result_link: ({ ids, request, ...context }) =>
      addNote(context, ids.candidate_id, resultAsText(request)),
    ats_add_application_attachment: async ({ ids, request, ...context }) =>
      addFile(context, await candidateOf(context, ids.application_id), request.attachment),
    ats_add_candidate_attachment: ({ ids, request, ...context }) =>
      addFile(context, ids.candidate_id, request.attachment),
  }),
};
