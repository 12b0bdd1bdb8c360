import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import pc from 'picocolors';
import { countByType } from '../../core/changes/difference.js';
import { codeOf } from '../../core/errors.js';
import { stringifyJson } from '../../core/json.js';
import { printable, renderCounts, renderDifference } from '../render-difference.js';
import type { Comparison } from './compare-files.js';

const CHUNK_LENGTH = 64 * 1024;
const NOTE_COLOURS = { warning: pc.yellow, error: pc.red };

export function printNote(kind: 'warning' | 'error', message: string): void {
  const label = process.stderr.isTTY ? NOTE_COLOURS[kind](`${kind}:`) : `${kind}:`;
  console.error(`${label} ${printable(message)}`);
}

/** Writes only as fast as the reader reads, and stops quietly if the reader leaves, as `head` does. */
export async function printDifferences(comparison: Comparison, asJson: boolean): Promise<void> {
  try {
    const lines = asJson ? jsonLines(comparison) : textLines(comparison);
    await pipeline(Readable.from(inChunks(lines)), process.stdout);
  } catch (error) {
    if (codeOf(error) !== 'EPIPE') throw error;
  }
}

/** One JSON document with a difference to a line, since the whole may be longer than a string can be. */
function* jsonLines({ differences }: Comparison): Generator<string> {
  if (differences.length === 0) {
    yield '{"differences": []}';
    return;
  }
  yield '{"differences": [';
  for (const [index, difference] of differences.entries())
    yield `  ${stringifyJson(difference)}${index < differences.length - 1 ? ',' : ''}`;
  yield ']}';
}

function* textLines({ differences, filteredOut }: Comparison): Generator<string> {
  for (const difference of differences) yield renderDifference(difference);
  const summary = differences.length > 0 ? `\n${renderCounts(countByType(differences))}` : 'No differences';
  yield summary + (filteredOut > 0 ? pc.dim(` (${filteredOut} filtered out)`) : '');
}

function* inChunks(lines: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}
