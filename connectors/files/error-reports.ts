/** Sources report failures inside HTTP 200, and often beside some of their records. */
import { isJsonObject, type Json, type JsonObject } from '../../core/json.js';
import { countOf, flagOf, plainName, remarksIn, type Remark } from './envelope.js';
import type { Reading } from './options.js';

const ERROR = /^(has|is)?(errors?|err|fault|exception)(message|messages|msg|description|code|string|text)?$/;
const SUCCESS = /^(is)?(success|successful|succeeded|ok)$/;
const STATUS = /^(http|response)?(status|statuscode|code|result|stat)$/;
const FAILURE = /^(error|err|fail|failed|failure|nok|partial|timeout|unauthorized|forbidden)$/i;
const MESSAGE = /^(error)?(message|messages|msg|detail|description|reason|text)$|^faultstring$/;
/** Objects beside the records that speak of the whole answer. In others, a status may be a company's or a filter's. */
const ABOUT_THE_ANSWER = /^(meta|metadata|header|status|response|result|body)$/;
/** What error reports hold besides the above. */
const ASIDE =
  /^(type|title|name|path|instance|timestamp|details|documentationurl|retryafter|(request|trace|correlation)id)$/;
const LONGEST_MESSAGE = 300;

function saysSomething(value: Json): boolean {
  if (Array.isArray(value)) return value.some(saysSomething);
  if (!isJsonObject(value))
    return value !== null && !/^(|0|false|no|none|null|ok|success)$/i.test(String(value).trim());
  return countOf(value.code ?? null) !== 0 && Object.values(value).some(saysSomething);
}

function isFailure({ name, value }: Remark): boolean {
  if (ERROR.test(name)) return saysSomething(value);
  if (SUCCESS.test(name)) return flagOf(value) === false;
  return (
    STATUS.test(name) &&
    typeof value !== 'object' &&
    (FAILURE.test(String(value)) || /^[45]\d\d$/.test(String(value)))
  );
}

function wordsIn(value: Json | undefined): string | undefined {
  if (typeof value === 'string') return flagOf(value) === undefined ? value.trim() || undefined : undefined;
  if (Array.isArray(value)) return wordsIn(value[0]);
  if (!isJsonObject(value)) return undefined;
  const remarks = remarksIn(value);
  return [MESSAGE, ERROR, /^title$/]
    .flatMap((pattern) => remarks.filter(({ name }) => pattern.test(name)))
    .map((remark) => wordsIn(remark.value))
    .find(Boolean);
}

function refusal(words: string | undefined, reading: Reading): Error {
  const said = words ? `: "${words.slice(0, LONGEST_MESSAGE)}"` : '';
  return reading.error(`holds an error report${said}. Check its source.`);
}

/** `path` leads to the records. */
export function checkEnvelope(envelope: JsonObject, path: string, reading: Reading): void {
  const steps = path.split('.').map(plainName);
  const failure = remarksIn(envelope)
    .filter(({ within }) => within.every((name) => steps.includes(name) || ABOUT_THE_ANSWER.test(name)))
    .find(isFailure);
  if (failure)
    throw refusal((ERROR.test(failure.name) && wordsIn(failure.value)) || wordsIn(envelope), reading);
}

/** A report in the place of a record has nothing else to say. A record's own `error` stands beside its other fields. */
export function checkForReportAmong(records: JsonObject[], reading: Reading): void {
  const isAboutErrors = (field: string) =>
    [ERROR, SUCCESS, STATUS, MESSAGE, ASIDE].some((pattern) => pattern.test(plainName(field)));
  const looksLikeReport = (record: JsonObject) =>
    Object.entries(record).every(([field, value]) => isAboutErrors(field) || !saysSomething(value));
  const hasOwnFields = (record: JsonObject, other: JsonObject | undefined) =>
    !other || Object.keys(record).some((field) => !Object.hasOwn(other, field));

  // A report is the whole answer, or the place where a stream broke off.
  const last = records.at(-1);
  if (!last || !looksLikeReport(last) || !hasOwnFields(last, records.at(-2))) return;
  if (records.length > 1 && records.slice(0, -1).every(looksLikeReport)) return;
  const remarks = remarksIn(last).filter(({ within }) => within.length === 0);
  const isOnlyMessage = remarks.length === 1 && remarks.every(({ name }) => /^(message|detail)$/.test(name));
  if (isOnlyMessage || remarks.some(isFailure)) throw refusal(wordsIn(last), reading);
}
