/** Turns `--answer question=text` into the type that the question takes. */
import { readFileSync } from 'node:fs';
import { basename, extname } from 'node:path';
import type { Retry } from '../../core/apply/application.js';
import { InputError, messageOf } from '../../core/errors.js';
import { questionsOf, type Answer, type Form, type Question } from '../../core/forms/model.js';
import { list } from '../options.js';

const CONTENT_TYPES: Record<string, string> = {
  '.pdf': 'application/pdf',
  '.doc': 'application/msword',
  '.docx': 'application/vnd.openxmlformats-officedocument.wordprocessingml.document',
  '.rtf': 'application/rtf',
  '.txt': 'text/plain',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.png': 'image/png',
};

export function readCorrections(form: Form, pairs: string[]): Retry['screening_question_answers'] {
  return pairs.map((pair) => {
    const [, question_id, text = ''] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    const question = questionsOf(form).find((question) => question.question_id === question_id);
    if (!question)
      throw new InputError(
        `--answer ${question_id ?? pair}: Write it as question=answer, with a question that \`syncline qa show\` lists.`,
      );
    return { question_id: question.question_id, answer: text === '' ? null : answerOf(question, text) };
  });
}

/** Text that does not fit is passed on as it is, for the server to say what the question needs. */
function answerOf({ question_type, options }: Question, text: string): Answer {
  const optionId = (name: string) =>
    (options?.find(({ id }) => id === name) ?? options?.find(({ label }) => label === name))?.id ?? name;
  switch (question_type) {
    case 'NUMBER':
      return /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text;
    case 'BOOLEAN':
      return /^(true|false)$/.test(text) ? text === 'true' : text;
    case 'SINGLE_SELECT':
      return optionId(text);
    case 'MULTI_SELECT':
      return list(text).map(optionId);
    case 'FILE':
      return readFile(text);
    default:
      return text;
  }
}

function readFile(path: string): Answer {
  try {
    const content_type = CONTENT_TYPES[extname(path).toLowerCase()] ?? 'application/octet-stream';
    return { name: basename(path), content_type, data: readFileSync(path, 'base64') };
  } catch (error) {
    throw new InputError(
      `That question takes the path of a file, and ${path} cannot be read: ${messageOf(error)}`,
    );
  }
}
