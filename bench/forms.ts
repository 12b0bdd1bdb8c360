/** Scores the reading of saved pages against the `expected.json` beside them. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { HttpClient } from '../connectors/http/client.js';
import { OutboundGuard } from '../connectors/http/guard.js';
import { MINUTE } from '../core/duration.js';
import { questionsOf, type Question } from '../core/forms/model.js';
import { fold } from '../core/forms/words.js';
import { createFormDrivers, type ParseResult } from '../forms/index.js';
import { adviceIn } from '../forms/model/advise.js';
import { createClock, startServer } from '../sandbox/kit/index.js';
import { printRatio } from './report.js';
import { testChromiumPath } from './rig/chromium.js';

/** Each list has the accepted readings, and null is not judged. A label that ends in `…` is a prefix. */
const expectedQuestionSchema = z.object({
  label: z.array(z.string()),
  type: z.array(z.string()),
  required: z.boolean().nullable(),
  options: z.number().nullable(),
  key: z.array(z.string().nullable()),
  tolerated: z.unknown().optional(),
});
type Expected = z.output<typeof expectedQuestionSchema>;

/** A page without questions is no application form. */
const expectedSchema = z.array(
  z.object({ page: z.string(), questions: z.array(expectedQuestionSchema).nullish() }),
);

const TARGET = 11 / 12;

const isLabelled = ({ label }: Question, expected: Expected): boolean =>
  expected.label.some((text) =>
    text.endsWith('…') ? fold(label).startsWith(fold(text)) : fold(label) === fold(text),
  );

function outline({ label, required, question_type, unified_key, options }: Question): string {
  const parts = [question_type, unified_key, options && `${options.length} options`];
  return `"${label.slice(0, 90)}"${required ? '*' : ''} ${parts.filter(Boolean).join(' ')}`;
}

function faultsOf(question: Question, { type, required, options, key }: Expected): string[] {
  const count = question.options?.length;
  return [
    !type.includes(question.question_type) && type.join(' or '),
    required !== null && required !== question.required && (required ? 'required' : 'optional'),
    options !== null && count !== undefined && count !== options && `${options} options`,
    !key.includes(question.unified_key) && `key ${key.map(String).join(' or ')}`,
  ].flatMap((right) => (right ? `${outline(question)}: should be ${right}` : []));
}

function judge(reading: ParseResult, expected: Expected[]): string[] {
  if (reading.status !== 'parsed') return expected.length > 0 ? [reading.reason] : [];
  const unmatched = new Set(questionsOf(reading.form));
  const faults = expected.flatMap((wanted) => {
    const question = [...unmatched].find((candidate) => isLabelled(candidate, wanted));
    if (!question) return wanted.tolerated ? [] : [`missing: "${wanted.label[0]}"`];
    unmatched.delete(question);
    return faultsOf(question, wanted);
  });
  return [...faults, ...[...unmatched].map((question) => `extra: ${outline(question)}`)];
}

/**
 * `only` picks pages by a part of their name, and prints the reading of one that is not labelled.
 * `model` is the URL of a language model on 127.0.0.1.
 */
export async function scoreForms({
  pages: folder,
  only,
  model,
}: {
  pages?: string;
  only?: string[];
  model?: string;
}): Promise<void> {
  if (!folder) return console.log('  Give --pages DIR: a folder of saved pages with their expected.json.');
  const labelled = expectedSchema.parse(JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')));
  const names = only
    ? readdirSync(folder).filter((name) => only.some((part) => name.includes(part)))
    : labelled.map(({ page }) => page);
  const server = await startServer(({ path }) => {
    const name = names.find((candidate) => path === `/${encodeURIComponent(candidate)}`);
    if (!name) return { status: 404 };
    const headers = { 'content-type': 'text/html; charset=utf-8' };
    return { status: 200, headers, body: readFileSync(join(folder, name), 'utf8') };
  }, createClock());
  // A saved page still names its origin's hosts, which must not be reached.
  const guard = new OutboundGuard(['127.0.0.1/32'], () => Promise.reject(new Error('No name resolves.')));
  const http = new HttpClient(guard);
  const drivers = createFormDrivers({
    http,
    chromiumPath: testChromiumPath(),
    model: model ? { url: model, timeoutMs: 5 * MINUTE } : undefined,
  });

  const scores: { isRight: boolean; isFlagged: boolean }[] = [];
  try {
    for (const name of names) {
      const reading = await drivers.parse(`${server.url}/${encodeURIComponent(name)}`);
      const expected = labelled.find(({ page }) => page === name);
      const read = reading.status === 'parsed' ? questionsOf(reading.form).map(outline) : [reading.reason];
      const lines = expected ? judge(reading, expected.questions ?? []) : read;
      console.log(`  ${name}: ${expected ? (lines.length === 0 ? 'right' : 'WRONG') : 'not labelled'}`);
      const doubts = reading.status === 'parsed' ? (reading.doubts ?? []) : [];
      const failure = reading.status === 'parsed' && adviceIn(reading.recipe)?.failure;
      if (expected) scores.push({ isRight: lines.length === 0, isFlagged: doubts.length > 0 });
      if (failure) console.log(`      model: ${failure}`);
      for (const line of [...lines, ...doubts.map((doubt) => `flagged: ${doubt}`)])
        console.log(`      ${line}`);
    }
  } finally {
    await Promise.all([drivers.close(), http.close(), server.close()]);
  }
  if (scores.length === 0) return;
  for (const kind of [true, false]) {
    const pages = scores.filter(({ isRight }) => isRight === kind);
    const flagged = pages.filter(({ isFlagged }) => isFlagged).length;
    console.log(`  flagged for review: ${flagged} of ${pages.length} ${kind ? 'right' : 'wrong'} readings`);
  }
  const right = scores.filter(({ isRight }) => isRight).length;
  printRatio(`wholly right: ${right} of ${scores.length}`, right / scores.length, {
    atLeast: Math.floor(TARGET * 1000) / 1000,
  });
}
