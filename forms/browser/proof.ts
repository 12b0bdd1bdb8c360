/** Compares the requests that a page made with the answers. It trusts nothing that the reader concluded. */
import type { Proof } from '../../core/apply/application.js';
import type { FileAnswer, Question } from '../../core/forms/model.js';
import { fold } from '../../core/forms/words.js';
import { holdsText, mayBeRewritten, type Placement } from './placement.js';
import type { SentData } from './sent-data.js';

type Finding = 'matched' | 'unconfirmed' | 'missing';

/** Enough to know a file by, also when it goes out in chunks. */
const FILE_SAMPLE_BYTES = 512;

export function carriesFile(sent: SentData[], { data }: FileAnswer): boolean {
  const sample = Buffer.from(data, 'base64').subarray(0, FILE_SAMPLE_BYTES);
  return sent.some(({ blobs }) => blobs.some((blob) => blob.includes(sample)));
}

const valuesIn = (sent: SentData[], name?: string): string[] =>
  sent.flatMap(({ fields }) =>
    fields.filter(([key]) => name === undefined || key === name).map(([, value]) => value),
  );

/** `ever` holds all of the visit's requests, and `onPress` those since this answer's step was sent off. */
function trace(placement: Placement, ever: SentData[], onPress: SentData[]): Finding {
  const { name, codes, texts, file } = placement;
  const isIn = (values: string[]): boolean =>
    (codes.length > 0 && codes.every((code) => values.includes(code))) ||
    (texts.length > 0 && texts.every((text) => values.some((value) => holdsText(value, text))));
  // An upload that went out early counts, as does a text that was saved as it was typed.
  if (file && carriesFile(ever, file)) return 'matched';
  const underName = name ? valuesIn(onPress, name) : [];
  if (!file && isIn(underName)) return 'matched';

  const isChoice = placement.field.widget !== 'text' && !file;
  // "Yes" or "1" somewhere in a request may be any question's.
  const isTelling = !isChoice || [...texts, ...codes].every((text) => text.length > 3);
  const isBlank = underName.length > 0 && underName.every((value) => value === '');
  const isNative = onPress.some(({ isNativeForm, blobs }) => isNativeForm && blobs.length > 0);
  // Then what went out earlier, as to an analytics service, is not the application.
  const scope = !file && (isBlank || isNative) ? onPress : ever;
  if (!file && isTelling && isIn(valuesIn(scope))) return 'matched';
  if (isBlank && !file) return 'missing';

  if (scope.some(({ isOpaque }) => isOpaque)) return 'unconfirmed';
  // A page may shrink a picture, and then only its name stays.
  if (file)
    return file.content_type.startsWith('image/') && valuesIn(ever).includes(file.name)
      ? 'unconfirmed'
      : 'missing';
  if (!isChoice) return mayBeRewritten(placement) ? 'unconfirmed' : 'missing';
  // A script may send a choice under any name and code, but a native form has it as it stood, or not at all.
  return isNative && name !== '' && codes.length > 0 ? 'missing' : 'unconfirmed';
}

/** A bound on what a page can make us store. */
const MOST_NAMES = 100;

/** The names of the fields that went out beside the answers, and hold none of them. */
function otherFieldsIn(sent: SentData[], placements: Placement[]): string[] {
  const names = new Set(sent.flatMap(({ fields }) => fields.map(([name]) => name)));
  // An answer is known by its value only if a script has renamed it, or has made it a name.
  const renamed = placements.filter(({ name }) => !names.has(name));
  const isAnswer = ([name, value]: SentData['fields'][number]) =>
    placements.some(
      ({ name: own, texts }) => own === name || texts.some((text) => fold(text) === fold(name)),
    ) ||
    renamed.some(({ texts, file }) => file?.name === value || texts.some((text) => holdsText(value, text)));
  const others = sent
    .filter(({ fields }) => fields.some(isAnswer))
    .flatMap(({ fields }) => fields.filter((field) => field[1] !== '' && !isAnswer(field)));
  return [...new Set(others.map(([name]) => name.slice(0, 80)))].filter(Boolean).slice(0, MOST_NAMES);
}

/** `sent` has one item for each request of the visit, in order. */
export function compare(
  placements: Placement[],
  sent: SentData[],
  labelOf: (question: Question) => string,
): Proof & { missing: string[] } {
  const findings: Record<Finding, string[]> = { matched: [], unconfirmed: [], missing: [] };
  for (const [id, question] of new Map(placements.map(({ question }) => [question.question_id, question]))) {
    // A date in three boxes is only as certain as the least certain of them.
    const traced = placements
      .filter((placement) => placement.question.question_id === id)
      .map((placement) => trace(placement, sent, sent.slice(placement.pressedAt)));
    const worst = (['missing', 'unconfirmed'] as const).find((finding) => traced.includes(finding));
    findings[worst ?? 'matched'].push(labelOf(question));
  }
  const others = otherFieldsIn(sent.slice(placements[0]?.pressedAt), placements);
  return { ...findings, ...(others.length > 0 && { other_fields: others }) };
}
