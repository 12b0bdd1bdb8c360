/** What a job's post adds to the unified job: its place, its pay and its questions. */
import * as ats from '../../../../core/unified/ats.js';
import { addressOf, type Address } from '../../../../core/unified/records.js';
import * as f from '../../../engine/fields.js';
import { many, one, view, type RowOf } from '../../../engine/unified.js';
import { payRangeSchema } from '../pay.js';

export const offices = view('offices', { name: f.text, location: f.text });

const question = f.object({
  id: f.reference,
  name: f.text,
  label: f.text,
  description: f.text,
  answer_type: f.word('single_select'),
  required: f.flag,
  options: f.list(f.object({ id: f.id, label: f.text })),
});

const locations = view(
  'job_post_locations',
  { plain_text_location: f.text },
  {
    office: one('office_id', offices),
    custom: one('custom_location_id', view('job_board_custom_locations', { value: f.text })),
  },
);
const searchable = view('job_post_searchable_locations', {
  city: f.text,
  region_long_name: f.text,
  country_short_name: f.text,
  postal_code: f.text,
});
const payRanges = view('pay_input_ranges', payRangeSchema.shape, {
  input: one('pay_input_id', view('pay_inputs', { title: f.text })),
});

export const posts = view(
  'job_posts',
  {
    id: f.id,
    title: f.text,
    content: f.text,
    internal: f.flag,
    active: f.flag,
    live: f.flag,
    public_url: f.text,
    location: f.object({ name: f.text }),
    questions: f.list(question),
  },
  {
    locations: many(locations, 'job_post_id'),
    places: many(searchable, 'job_post_id'),
    pay: many(payRanges, 'job_post_id'),
  },
);
type Post = RowOf<typeof posts>;
type Office = RowOf<typeof offices>;

const nameOf = (office: Office | null | undefined) => office?.location ?? office?.name;

/** The job's own offices say nothing of a post that names a place. */
export function locationOf(post: Post | undefined, jobOffices: Office[]): Address | null {
  const [named] = post?.locations ?? [];
  const own =
    named?.plain_text_location ?? nameOf(named?.office) ?? named?.custom?.value ?? post?.location?.name;
  const [place] = post?.places ?? [];
  if (!place) return addressOf(named ? own : (own ?? nameOf(jobOffices[0])));
  const { city, region_long_name: state, country_short_name: country, postal_code: zip_code } = place;
  return { raw: own, city, state, country, zip_code };
}

const { FORMATS } = ats;
const ANSWER_TYPES = {
  short_text: FORMATS.line,
  long_text: FORMATS.paragraph,
  boolean: FORMATS.yesNo,
  single_select: FORMATS.oneChoice,
  multi_select: FORMATS.choices,
  attachment: FORMATS.file,
};

/** The request has fields of its own for these. */
const STANDARD_QUESTIONS = /^(first_name|last_name|email|phone|resume|cover_letter)(_text)?$/;

export function questionsOf(post: Post | undefined, idOf: ats.IdOf): object[] {
  const asked = (post?.questions ?? []).flatMap(({ id, name, label, answer_type, options, ...rest }) => {
    const key = id ?? name;
    if (key === null || answer_type === 'hidden' || STANDARD_QUESTIONS.test(key)) return [];
    const choices = options.map((option) => ({ id: option.id, name: option.label }));
    return {
      ...rest,
      id: key,
      title: label,
      format: f.translate(ANSWER_TYPES, answer_type),
      options: choices,
    };
  });
  return ats.questions(idOf, asked);
}
