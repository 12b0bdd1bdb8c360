import type { QuestionAnswer } from './model.js';

/** An outside message without the answers that it may echo, so that it is safe to log. */
export function withoutAnswers(message: string, answers: readonly QuestionAnswer[]): string {
  const texts = answers
    .map(({ answer }) =>
      (typeof answer === 'object' && 'name' in answer ? answer.name : String(answer)).trim(),
    )
    .filter((text) => text.length > 1)
    .sort((a, b) => b.length - a.length);
  let scrubbed = message;
  for (const text of texts) {
    const literal = text.slice(0, 200).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    scrubbed = scrubbed.replace(new RegExp(`(?<!\\p{L})${literal}(?!\\p{L})`, 'giu'), '…');
  }
  return scrubbed.slice(0, 300);
}
