import type { Json, JsonObject } from '../../core/json.js';
import { isNested } from '../api/json.js';
import { humanize } from '../parts/words.js';

const NAMES = ['displayfullname', 'fullname', 'displayname', 'name', 'title', 'text', 'email', 'workemail'];
/** An application or an enrolment has no name, and goes by whom or what it is about. */
const SUBJECTS = ['candidate', 'employee', 'user', 'job', 'course_revision', 'current_revision', 'type'];

const isText = (value: Json | undefined): value is string => typeof value === 'string' && value.trim() !== '';

function ownName(record: JsonObject): string | undefined {
  const fields = new Map(
    Object.entries(record).map(([key, value]) => [key.toLowerCase().replace(/[ _]/g, ''), value]),
  );
  const person = [fields.get('firstname'), fields.get('lastname')].filter(isText).join(' ');
  return person || NAMES.map((name) => fields.get(name)).find(isText);
}

/** What a person would call a record, if it has anything of the kind. */
export function titleOf(record: JsonObject): string | undefined {
  const subjects = SUBJECTS.map((subject) => record[subject]).filter(isNested);
  const title = ownName(record) ?? subjects.flatMap((subject) => ownName(subject) ?? []).join(' · ');
  return title.slice(0, 160) || undefined;
}

/** For a unified record, whose id means nothing to a person. An employment goes by its job and its date. */
export function describe(list: string, record: JsonObject): string {
  const day = [record.effective_date, record.start_date, record.started_at].find(isText)?.slice(0, 10);
  const kind = humanize(list.replace(/^[a-z]+_|s$/g, ''));
  const title = titleOf(record) ?? [record.job_title].find(isText) ?? kind;
  return day && !ownName(record) ? `${title}, from ${day}` : title;
}

const TELLING = /^(employment_)?(status|state|type)$|outcome|stage|title|email|location|department|price/i;
const BOOKKEEPING = /(^|_)(ids?|url|at)$/i;

/** The few plain fields that say most about these records, to serve as a table's columns. */
export function columnsOf(records: JsonObject[], count: number): string[] {
  const names = records.flatMap((record) => {
    const title = titleOf(record);
    const plain = Object.entries(record).filter(
      ([, value]) => value !== null && value !== title && !isNested(value),
    );
    return plain.map(([name]) => name);
  });
  const rank = (name: string) => (BOOKKEEPING.test(name) ? 2 : Number(!TELLING.test(name)));
  return [...new Set(names)].sort((a, b) => rank(a) - rank(b)).slice(0, count);
}
