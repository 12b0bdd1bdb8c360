/** Reading a file for a server or a worker, whose event loop and heap other customers share. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import type { Readable } from 'node:stream';
import { getHeapStatistics } from 'node:v8';
import pLimit from 'p-limit';
import { MINUTE } from '../../core/duration.js';
import { InputError } from '../../core/errors.js';
import { parseJson, stringifyJson, type JsonObject } from '../../core/json.js';
import { PART, type Parts } from '../../core/parts.js';
import { MAX_PARSED_BYTES, tooLarge } from './limits.js';
import { scanFile, type RecordFile } from './open-file.js';
import type { FileSummary, ReadOptions } from './options.js';
import { Spool } from './spool.js';
import { isPacked } from './unpack.js';

/** With `parts`, `records` are only the first. The caller must then close those. */
export interface ParsedFile extends RecordFile {
  parts?: Parts<JsonObject>;
}

export interface ParserTask {
  /** Bytes, or the key of the file that is open as `INPUT_FD`. */
  content: { bytes: Uint8Array } | { key: Uint8Array };
  size: number;
  options: Omit<ReadOptions, 'spell'>;
}

/** `ends` are those of the parts in the parser's output. `summary` is JSON, for the sake of exact numbers. */
export type ParserResult = { summary: string; count: number; ends: number[] } | { refusal: string };

export const INPUT_FD = 4;
const LONGEST_PARSE_MS = 15 * MINUTE;
const fewAtOnce = pLimit(4);

/** The file itself is at fault, and would do the same again. */
export class ParserDied extends InputError {}

/** Small plain text is read sooner than a process starts. All else is read in one, which may die alone. */
export async function parseApart(
  bytes: Spool,
  options: ParserTask['options'],
  signal?: AbortSignal,
): Promise<ParsedFile> {
  const small = bytes.isSmall && !isPacked(bytes) && (await parseHere(bytes, options));
  if (small) return small;
  const { output, summary, count, ends } = await fewAtOnce(() => runParser(bytes, options, signal));
  const partAt = async (index: number) =>
    parseJson((await output.read(ends[index - 1] ?? 0, ends[index] ?? 0)).toString()) as JsonObject[];
  const file = { ...(parseJson(summary) as unknown as FileSummary), records: await partAt(0) };
  if (ends.length === 1) return output.close().then(() => file);

  async function* read(): AsyncGenerator<JsonObject[]> {
    for (let index = 0; index < ends.length; index++) yield await partAt(index);
  }
  const last = (await partAt(ends.length - 1)).at(-1);
  return { ...file, parts: { count, size: output.size, last, read, close: () => output.close() } };
}

class Outgrown extends Error {}

/** Undefined if the records outgrow the file, as short rows under a wide header do. */
async function parseHere(bytes: Spool, options: ReadOptions): Promise<RecordFile | undefined> {
  const parts: JsonObject[][] = [];
  let size = 0;
  try {
    const summary = await scanFile(bytes, options, (some) => {
      size += stringifyJson(some).length;
      if (size > 4 * PART.size) throw new Outgrown();
      parts.push(some);
    });
    return { ...summary, records: parts.flat() };
  } catch (error) {
    if (error instanceof Outgrown) return undefined;
    throw error;
  }
}

async function runParser({ content, size }: Spool, options: ParserTask['options'], signal?: AbortSignal) {
  signal?.throwIfAborted();
  const subject = options.name ?? 'The file';
  const isInMemory = Buffer.isBuffer(content);
  const parser = fork(createRequire(import.meta.url).resolve('#file-parser'), {
    stdio: ['ignore', 'pipe', 'pipe', 'ipc', isInMemory ? 'ignore' : content.fd],
    serialization: 'advanced',
    // It gets as much heap as this process, and none of its secrets.
    execArgv: [
      `--max-old-space-size=${Math.round(getHeapStatistics().heap_size_limit / 2 ** 20)}`,
      '--max-semi-space-size=4',
    ],
    env: { TMPDIR: process.env.TMPDIR },
    timeout: LONGEST_PARSE_MS,
    killSignal: 'SIGKILL',
    signal,
  });
  let result: ParserResult | undefined;
  let complaint = '';
  parser.once('message', (message: ParserResult) => (result = message));
  parser.stderr?.on('data', (chunk: Buffer) => (complaint = (complaint + chunk.toString()).slice(0, 10_000)));
  const task: ParserTask = { content: isInMemory ? { bytes: content } : { key: content.key }, size, options };
  parser.send(task, () => {});

  const error = () => new InputError(`${subject} ${tooLarge(MAX_PARSED_BYTES).replace('MB', 'MB as JSON')}`);
  const spooling = Spool.from(parser.stdout as Readable, { maxBytes: MAX_PARSED_BYTES, error });
  try {
    const [output] = await Promise.all([spooling, once(parser, 'close')]);
    if (result && 'refusal' in result) throw new InputError(result.refusal);
    if (result) return { ...result, output };
    throw new ParserDied(`${subject} ${causeOfDeath(complaint, parser)}`);
  } catch (failure) {
    parser.kill('SIGKILL');
    await spooling.then(
      (output) => output.close(),
      () => {},
    );
    throw failure;
  }
}

/** Never quotes the parser, which may quote the file. */
function causeOfDeath(
  complaint: string,
  { killed, signalCode }: { killed: boolean; signalCode: string | null },
): string {
  if (killed) return `was not read within ${LONGEST_PARSE_MS / MINUTE} minutes. Split it.`;
  if (/out of memory|invalid string length/i.test(complaint))
    return 'took more memory to read than there is. Export it as CSV or JSON Lines, or raise --max-old-space-size.';
  if (complaint.includes('ENOSPC'))
    return 'filled the temporary folder while it was read. Make room there, or set TMPDIR.';
  return `made its parser stop (${signalCode ?? 'an error'}). Check it with \`syncline diff FILE FILE\`, and the host's memory.`;
}
