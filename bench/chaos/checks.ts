/** The checks, as pure functions that return a line for each violation. They share no logic with the product. */
import { isDeepStrictEqual } from 'node:util';
import type { Difference } from '../../core/changes/difference.js';
import type { ChangeMessage } from '../../core/events.js';

export type Row = Record<string, unknown> & { id: string | number };

/** Records by `integration/model/id`. */
export type Records = Map<string, Record<string, unknown>>;

export interface Delivered {
  id: string;
  type: string;
  message: object;
}

export interface ApplicationFacts {
  email: string;
  id: string | undefined;
  /** As the API shows it. */
  status: string | undefined;
  /** By the employer's own count. */
  timesReceived: number;
}

/** Mirrored, but an edit to these alone is no change. */
const STAMPS = ['changed_at', 'updated_at', 'remote_updated_at', 'last_activity_at'];
const SUCCESSES = ['SUBMITTED', 'SUCCEEDED'];

export function compareRecords(
  expected: Records,
  found: Records,
  essenceOf = (record: unknown) => record,
): string[] {
  return [...new Set([...expected.keys(), ...found.keys()])].flatMap((key) => {
    if (!found.has(key)) return `${key} is missing`;
    if (!expected.has(key)) return `${key} should be gone`;
    return isDeepStrictEqual(essenceOf(expected.get(key)), essenceOf(found.get(key))) ? [] : `${key} differs`;
  });
}

/** Each change must also follow from the one before it, so a lost one shows even if a later one covers it. */
export function checkChanges(baseline: Records, delivered: Delivered[], mirror: Records): string[] {
  const violations: string[] = [];
  const rebuilt = new Map(baseline);
  const eventOfChange = new Map<string, string>();
  for (const { id, type, message } of withoutRepeats(delivered)) {
    if (type !== 'workflow_data_change') continue;
    const { workflowId, differences } = message as ChangeMessage;
    for (const difference of differences) {
      const key = `${workflowId}/${difference.model}/${difference.recordId}`;
      const change = JSON.stringify([key, difference.type, difference.fields]);
      const earlier = eventOfChange.get(change);
      eventOfChange.set(change, id);
      if (earlier) violations.push(`A change to ${key} came as event ${earlier} and as ${id}`);
      else if (!follows(difference, rebuilt.get(key)))
        violations.push(`Event ${id} does not follow from the last known state of ${key}`);
      if (difference.type === 'removed') rebuilt.delete(key);
      else rebuilt.set(key, Object.fromEntries(difference.fields.map(({ key, value }) => [key, value])));
    }
  }
  return [...violations, ...compareRecords(mirror, rebuilt, withoutStamps).map((line) => `Rebuilt, ${line}`)];
}

/** The run's faults all pass, so every application must get through. */
export function checkSubmissions(applications: ApplicationFacts[]): string[] {
  return applications.flatMap(({ email, status = 'unanswered', timesReceived }) =>
    SUCCESSES.includes(status) && timesReceived === 1
      ? []
      : `${email} is ${status}, and the employer has it ${timesReceived} times`,
  );
}

export function checkFinalEvents(applications: ApplicationFacts[], delivered: Delivered[]): string[] {
  const outcomes = withoutRepeats(delivered).flatMap(({ type, message }) => {
    const { id, writeId, status } = message as { id?: string; writeId?: string; status?: string };
    if (type === 'ai-apply-application-status-updated') return { id, status };
    // An unknown outcome is announced too, but is not final.
    return type === 'write_finished' && status !== 'UNKNOWN' ? { id: writeId, status } : [];
  });
  return applications.flatMap(({ id, email, status }) => {
    const announced = outcomes.filter((outcome) => outcome.id === id).map((outcome) => outcome.status);
    return isDeepStrictEqual(announced, [status])
      ? []
      : `${email} has the final events [${announced.join(', ')}]`;
  });
}

/** A customer's lifecycle events by the employee's address, in order. */
export function careersIn(delivered: Delivered[], customer: string): Map<string, string[]> {
  const careers = new Map<string, string[]>();
  const theirs = delivered.filter(
    (event) => event.type.startsWith('employee_') && customerOf(event) === customer,
  );
  for (const { type, message } of withoutRepeats(theirs)) {
    const { work_email: email = 'someone', job_title: title } = (
      message as { employee: Record<string, string> }
    ).employee;
    careers.set(email, [...(careers.get(email) ?? []), `${type} as ${title}`]);
  }
  return careers;
}

export function checkCareers(owed: Map<string, string[]>, heard: Map<string, string[]>): string[] {
  return [...new Set([...owed.keys(), ...heard.keys()])].flatMap((email) => {
    const [expected, found] = [owed, heard].map((careers) => (careers.get(email) ?? []).join(', '));
    return expected === found ? [] : `${email} has the events [${found}], and not [${expected}]`;
  });
}

/** By first arrival: a worker that thaws may still repeat an older event. */
export function checkOrder(serial: Delivered[], concurrent: Delivered[]): string[] {
  return [...new Set([...serial, ...concurrent].map(customerOf))].flatMap((customer) => {
    const [expected, found] = [serial, concurrent].map((delivered) =>
      withoutRepeats(delivered)
        .filter((event) => customerOf(event) === customer)
        .map(({ id }) => id),
    );
    return isDeepStrictEqual(expected, found)
      ? []
      : `The events of ${customer} are not those of the serial endpoint, in its order`;
  });
}

const customerOf = ({ message }: Delivered) =>
  (message as { workflowId?: string }).workflowId ?? 'no customer';

/** Delivery is at least once, so a consumer drops an id that it has seen. */
export function withoutRepeats(delivered: Delivered[]): Delivered[] {
  const seen = new Set<string>();
  return delivered.filter(({ id }) => !seen.has(id) && seen.add(id));
}

function follows(difference: Difference, known: object | undefined): boolean {
  // The removal of an erased person has no fields.
  if (difference.reason === 'erased') return known !== undefined;
  return isDeepStrictEqual(withoutStamps(recordBefore(difference)), withoutStamps(known));
}

function recordBefore({ type, fields }: Difference): object | undefined {
  if (type === 'added') return undefined;
  return Object.fromEntries(
    fields.map((field) => [field.key, 'previousValue' in field ? field.previousValue : field.value]),
  );
}

/** Also without nulls, which a change does not tell from absent fields. */
function withoutStamps(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutStamps);
  if (typeof value !== 'object' || value === null) return value;
  const kept = Object.entries(value).filter(([key, field]) => field !== null && !STAMPS.includes(key));
  return Object.fromEntries(kept.map(([key, field]) => [key, withoutStamps(field)]));
}
