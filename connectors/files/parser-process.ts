/** Reads one file for `parseApart`. It writes the records to its output, as JSON lists of bounded size. */
import { once } from 'node:events';
import { InputError } from '../../core/errors.js';
import { stringifyJson } from '../../core/json.js';
import { PART } from '../../core/parts.js';
import { scanFile } from './open-file.js';
import { INPUT_FD, type ParserResult, type ParserTask } from './parse-apart.js';
import { Spool } from './spool.js';

async function parse({ content, size, options }: ParserTask): Promise<ParserResult> {
  const ends: number[] = [];
  let [part, length, count]: [string[], number, number] = [[], 0, 0];
  async function endPart(): Promise<void> {
    const bytes = Buffer.from(`[${part.join()}]`);
    ends.push((ends.at(-1) ?? 0) + bytes.length);
    [part, length] = [[], 0];
    await new Promise((resolve) => process.stdout.write(bytes, resolve));
  }

  const input =
    'bytes' in content
      ? Spool.of(content.bytes)
      : new Spool({ fd: INPUT_FD, key: Buffer.from(content.key) }, size);
  try {
    const summary = await scanFile(input, options, async (records) => {
      for (const json of records.map((record) => stringifyJson(record))) {
        if (part.length === PART.count || length > PART.size) await endPart();
        part.push(json);
        length += json.length;
      }
      count += records.length;
    });
    await endPart();
    return { summary: stringifyJson(summary), count, ends };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}

process.on('disconnect', () => process.exit());
const [task] = (await once(process, 'message')) as [ParserTask];
process.send?.(await parse(task), () => process.exit());
