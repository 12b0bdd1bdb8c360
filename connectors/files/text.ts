import { decodeText } from './decode.js';
import type { Reading } from './options.js';
import type { Spool } from './spool.js';

/** Enough to tell the format by, and for most files all of it. */
const HEAD = 2 ** 20;

/** A file's text, which can be read any number of times. */
export interface Text {
  head: string;
  /** Its last characters. */
  tail: string;
  pieces(): AsyncIterable<string> | Iterable<string>;
}

/** Decodes all of it once, so that a fault shows before any record is read. */
export async function openText(bytes: Spool, reading: Reading): Promise<Text> {
  const pieces = await decodeText(bytes, reading);
  let [head, tail] = ['', ''];
  for await (const piece of pieces()) {
    if (head.length < HEAD) head += piece;
    tail = (tail + piece.slice(-100)).slice(-100);
  }
  if (tail.endsWith('\0\0') || tail.endsWith('\n\0'))
    throw reading.error('ends with NUL characters, as an interrupted copy does. Get a complete copy.');
  if (head.length >= HEAD) return { head, tail, pieces };
  const whole = withoutCodeFence(head);
  return { head: whole, tail: whole.slice(-100), pieces: () => [whole] };
}

/** Data copied from a chat or a wiki often keeps its Markdown fence. Its first line stays, blank, for the count. */
function withoutCodeFence(text: string): string {
  if (!text.startsWith('```')) return text;
  const fenced = text.trimEnd();
  return fenced.endsWith('\n```') ? fenced.slice(fenced.indexOf('\n'), -3) : text;
}

export function countIn(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** How often each of the characters occurs. Counting is far quicker than parsing. */
export async function countEach(text: Text, ...characters: string[]): Promise<number[]> {
  let counts = characters.map(() => 0);
  for await (const piece of text.pieces())
    counts = characters.map((one, at) => (counts[at] ?? 0) + countIn(piece, one));
  return counts;
}
