/** Saves what an operator needs to look at. It is all the candidate's, so only the operator may read it. */
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { isFile } from '../../core/forms/model.js';
import type { QaCase } from '../../core/apply/application.js';
import { InputError, messageOf } from '../../core/errors.js';
import type { Api, ApiOptions } from '../api.js';
import { print } from '../output.js';

type Options = ApiOptions & { output?: string };

export async function saveScreenshot(api: Api, route: string, options: Options): Promise<void> {
  const { id, has_screenshot } = await api.call<QaCase>('GET', route);
  if (!has_screenshot) throw new InputError('This attempt left no screenshot.');
  const file = options.output ?? `${id}.jpg`;
  await download(api, `${route}/screenshot`, file);
  print(options, { file }, () => `Saved ${file}.`);
}

export async function saveFiles(api: Api, route: string, options: Options): Promise<void> {
  const { id, screening_question_answers: answers } = await api.call<QaCase>('GET', route);
  const files: string[] = [];
  for (const { question_id, answer } of answers) {
    if (!isFile(answer)) continue;
    // The candidate chose the name, so it may be a path, too long, or the same as another.
    const name = answer.name.replace(/[^\p{L}\p{N}.-]+/gu, '_').slice(-60);
    const file = join(options.output ?? id, `${files.length + 1}-${name}`);
    await download(api, `${route}/file?${new URLSearchParams({ question_id }).toString()}`, file);
    files.push(file);
  }
  print(options, { files }, () => files.map((file) => `Saved ${file}.`).join('\n') || 'It has no files.');
}

async function download(api: Api, route: string, file: string): Promise<void> {
  const response = await fetch(api.url + route, { headers: { authorization: `Bearer ${api.apiKey}` } });
  if (!response.ok) throw new InputError(`The server answered HTTP ${response.status}. Try again.`);
  const bytes = Buffer.from(await response.arrayBuffer());
  try {
    await mkdir(dirname(file), { recursive: true, mode: 0o700 });
    await writeFile(file, bytes, { mode: 0o600 });
  } catch (error) {
    throw new InputError(`Cannot write ${file}: ${messageOf(error)}. Name another with --output.`);
  }
}
