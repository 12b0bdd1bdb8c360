/** The NDJSON of a job feed's import. */
import { z } from 'zod';
import { ConflictError, InputError } from '../errors.js';
import { describeIssues } from '../validation.js';
import { postingInputSchema } from './posting.js';
import { MIB } from './settings.js';

export const MAX_FEED_BYTES = 35 * MIB;
const FAULTS_SHOWN = 10;

const lineSchema = postingInputSchema.extend({ career_site_label: z.string() });
export type FeedLine = z.output<typeof lineSchema>;

export const importCountsSchema = z.object({ created: z.int(), processed: z.int(), archived: z.int() });
export type ImportCounts = z.output<typeof importCountsSchema>;

export class ImportRunningError extends ConflictError {}
export class ImportTimeoutError extends Error {}

/** One bad line refuses the whole import: skipping it would archive its posting. */
export function parseFeed(text: string): FeedLine[] {
  const lines: FeedLine[] = [];
  const faults: string[] = [];
  for (const [index, line] of text.split('\n').entries()) {
    if (line.trim() === '') continue;
    const result = parseLine(line.trim());
    if (typeof result !== 'string') lines.push(result);
    else if (faults.push(`Line ${index + 1}: ${result}.`) === FAULTS_SHOWN) break;
  }
  if (faults.length > 0)
    throw new InputError(`Nothing was imported. Correct the feed and send it again. ${faults.join(' ')}`);
  return lines;
}

/** The line, or what is wrong with it. */
function parseLine(line: string): FeedLine | string {
  try {
    const result = lineSchema.safeParse(JSON.parse(line));
    return result.success ? result.data : describeIssues(result.error.issues);
  } catch {
    return 'not valid JSON. Write one whole object on each line';
  }
}
