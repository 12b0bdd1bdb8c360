import { z } from 'zod';

const id = z.int().positive();
const text = z.string().min(1);
const contacts = z.array(z.strictObject({ value: text, type: text }));
const visibility = z.enum(['public', 'private', 'admin_only']);
const custom_fields = z.array(
  z.strictObject({ name_key: text.optional(), custom_field_id: id.optional(), value: z.unknown() }),
);
const credits = { source_id: id, recruiter_id: id, coordinator_id: id };

/** Any other key is refused. */
function body<Required extends z.ZodRawShape, Optional extends z.ZodRawShape>(
  required: Required,
  optional: Optional,
) {
  return z.strictObject({ ...z.object(optional).partial().shape, ...required });
}

const names = { first_name: text, last_name: text };
const profile = {
  preferred_name: text,
  company: text,
  title: text,
  time_zone: text,
  can_email: z.boolean(),
  email_addresses: z.array(z.strictObject({ value: z.email(), type: z.enum(['personal', 'work', 'other']) })),
  phone_numbers: contacts,
  addresses: contacts,
  website_addresses: contacts,
  social_media_addresses: z.array(z.strictObject({ value: text })),
  tags: z.array(text),
  linked_user_ids: z.array(id),
  custom_fields,
};

const ATTACHMENT_TYPES = `resume cover_letter take_home_test offer_packet offer_letter signed_offer_letter
  form_attachment midfunnel_agreement automated_agreement other`.split(/\s+/);

export type CustomFieldWrites = z.infer<typeof custom_fields>;

export const BODIES = {
  candidate: body(names, { ...profile, application: body({ job_id: id }, credits) }),
  candidatePatch: body({}, { ...names, ...profile }),
  application: body(
    { candidate_id: id, job_id: id },
    { ...credits, initial_stage_id: id, referrer_id: id, created_at: z.iso.datetime(), custom_fields },
  ),
  prospect: body(
    { candidate_id: id, prospect: z.literal(true) },
    {
      job_ids: z.array(id),
      prospect_pool_id: id,
      prospect_pool_stage_id: id,
      prospect_owner_id: id,
      prospective_department_id: id,
      prospective_office_id: id,
    },
  ),
  move: body({ from_stage_id: id }, { to_stage_id: id, to_job_id: id, email_from_user_id: id }),
  reject: body(
    { rejection_reason_id: id },
    {
      notes: text,
      rejection_email: body({}, { email_template_id: id, send_email_at: text, email_from_user_id: id }),
      custom_fields,
    },
  ),
  webhook: body(
    { name: text, endpoint_url: text, event_action_type: text, secret_key: text, max_attempts: id },
    {},
  ),
  webhookPatch: body({}, { secret_key: text, deactivated: z.boolean() }),
  hire: body({}, { start_date: text, opening_id: id, close_reason_id: id }),
  attachment: body(
    { application_id: id, filename: text, type: z.enum(ATTACHMENT_TYPES) },
    { content: z.base64().min(1), url: z.url(), visibility },
  ).refine(({ content, url }) => !content !== !url, 'Give exactly one of content and url.'),
  note: body(
    { candidate_id: id, body: text, visibility },
    {
      note_type: z.enum(['NOTE', 'ACTIVITY', 'EMAIL']),
      application_id: id,
      user_id: id,
      subject: text,
      email_from: z.array(text),
      email_to: z.array(text),
      email_cc: z.array(text),
    },
  ).refine(
    (note) =>
      note.note_type !== 'EMAIL' || (note.subject && note.email_from && note.email_to && note.email_cc),
    'An EMAIL needs subject, email_from, email_to and email_cc.',
  ),
};
