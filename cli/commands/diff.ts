import { Command, InvalidArgumentError, Option } from 'commander';
import { DATE_ORDERS } from '../../core/values/dates.js';
import { FILE_FORMATS, HEADER_ROWS, headerRowsOf } from '../../connectors/files/options.js';
import { InputError, messageOf } from '../../core/errors.js';
import type { DiffFlags } from '../diff/compare-files.js';
import { printDifferences, printNote } from '../diff/print.js';

/** As in diff(1). */
const EXIT = { same: 0, different: 1, trouble: 2 };

const EXAMPLES = `
Exits with 0 if there is no difference to report, 1 if there is, and 2 on trouble.

Examples:
  syncline diff monday.csv tuesday.csv --key id --ignore updated_at
  syncline diff old.json new.json --fields price --types changed --where 'price < 100'
  curl -s https://example.com/jobs.json | syncline diff jobs.json - --json`;

const collect = (value: string, earlier: string[] = []) => [...earlier, value];

function headerRows(value: string): string {
  if (HEADER_ROWS.test(value)) return value;
  throw new InvalidArgumentError('Give a row number, counting from 1, or 1-2 for a header of two rows.');
}

export function diffCommand(): Command {
  return (
    new Command('diff')
      .description('Compare two JSON, JSON Lines, CSV, XML or Excel files, record by record')
      .argument('<old>', 'the earlier file, or - for standard input')
      .argument('<new>', 'the later file, or - for standard input')
      .option('-k, --key <field>', 'field that identifies a record; repeat for a composite key', collect)
      .option('-i, --ignore <fields>', 'fields whose edits are not changes', collect)
      .option('--set <fields>', 'arrays whose order means nothing', collect)
      .option('--json', 'print {"differences": [...]}')
      .optionsGroup('Filters:')
      .option('--fields <fields>', 'report a changed record only if one of these changed', collect)
      .option('--types <types>', 'report only these of added, changed and removed', collect)
      .option('--where <condition>', "such as 'price > 100' or 'title contains lead'; repeatable", collect)
      .option('--any', 'let one --where suffice')
      .option('--monitor <file>', 'a monitor as JSON; other filters replace their part of it')
      .addOption(new Option('--date-order <order>', 'how to read 03/04/2025').choices(DATE_ORDERS))
      .addOption(new Option('--decimal-mark <mark>', 'how to read 1.200 and 1,200').choices(['.', ',']))
      .optionsGroup('Reading (detected unless given):')
      .option(
        '--records-path <path>',
        'where the records are in a JSON or XML document, such as data.results',
      )
      .addOption(new Option('--format <format>', 'the format of both files').choices(FILE_FORMATS))
      .option('--encoding <name>', 'for files without a byte-order mark, such as windows-1251')
      .option('--delimiter <character>', 'the CSV delimiter, or "tab"')
      .option(
        '--header-row <number>',
        "the row that holds a table's header, or its rows, as in 1-2",
        headerRows,
      )
      .option('--sheet <name>', 'the sheet to read, of a workbook with several')
      .option('--file <name>', 'the file to read, of a ZIP archive with several')
      .addHelpText('after', EXAMPLES)
      // Commander would exit with 1 on a usage error, which here means "different".
      .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? EXIT.same : EXIT.trouble))
      .action(runDiff)
  );
}

async function runDiff(
  oldPath: string,
  newPath: string,
  given: Omit<DiffFlags, 'headerRow'> & { headerRow?: string },
): Promise<void> {
  const flags = { ...given, headerRow: undefined, ...headerRowsOf(given.headerRow) };
  try {
    // Loaded here, so that the parsers do not slow the start of other commands.
    const { compareFiles } = await import('../diff/compare-files.js');
    const comparison = await compareFiles(oldPath, newPath, flags);
    for (const warning of comparison.warnings) printNote('warning', warning);
    await printDifferences(comparison, flags.json ?? false);
    process.exitCode = comparison.differences.length > 0 ? EXIT.different : EXIT.same;
  } catch (error) {
    printNote('error', error instanceof InputError ? error.message : `Could not finish: ${messageOf(error)}`);
    process.exitCode = EXIT.trouble;
  }
}
