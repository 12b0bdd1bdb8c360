import { Command } from 'commander';
import pc from 'picocolors';
import { InputError } from '../../core/errors.js';
import { stringifyJson } from '../../core/json.js';
import type { PersonErasure } from '../../core/privacy/people.js';
import type { PersonExport } from '../../server/privacy/export-person.js';
import { Api, apiCommand, path, type ApiOptions } from '../api.js';
import { fromNow, print, table } from '../output.js';

interface PersonOptions extends ApiOptions {
  personId?: string;
}

export function peopleCommand(): Command {
  return new Command('people')
    .description('export or erase one employee, candidate or learner')
    .addCommand(
      personCommand<PersonExport>('export', 'print all that is held of a person, as JSON', (held) =>
        stringifyJson(held, 2),
      ),
    )
    .addCommand(
      personCommand('erase', 'erase a person, and keep later syncs from bringing them back', renderErased),
    )
    .addCommand(
      personCommand('lift', "lift a person's erasure", () => 'Lifted. The next sync brings them back.'),
    )
    .addCommand(
      apiCommand('erasures', 'list the erasures, newest first')
        .argument('<id>', 'the integration')
        .action(async (id: string, options: ApiOptions) =>
          print(
            options,
            await Api.find(options).all<PersonErasure>(path`/v1/integrations/${id}/people/erasures`),
            renderErasures,
          ),
        ),
    );
}

function personCommand<Result>(
  verb: string,
  description: string,
  render: (result: Result, id: string) => string,
): Command {
  return apiCommand(verb, description)
    .argument('<id>', 'the integration')
    .argument('[email]', "the person's address")
    .option('--person-id <id>', 'their unified id, in place of an address')
    .action(async (id: string, email: string | undefined, options: PersonOptions) => {
      if ((email === undefined) === (options.personId === undefined))
        throw new InputError("Give either the person's email address or --person-id.");
      const { data, warnings = [] } = await Api.find(options).request<{
        data: Result;
        warnings?: { message: string }[];
      }>('POST', path`/v1/integrations/${id}/people/${verb}`, { body: { email, id: options.personId } });
      for (const { message } of warnings) console.error(`${pc.yellow('warning:')} ${message}`);
      print(options, data, (result) => render(result, id));
    });
}

function renderErased({ status, records }: PersonErasure, id: string): string {
  return status === 'COMPLETED'
    ? `Erased ${records} record${records === 1 ? '' : 's'}. Later syncs leave this person out.`
    : `The erasure goes on. \`syncline people erasures ${id}\` shows when it is complete.`;
}

function renderErasures(erasures: PersonErasure[]): string {
  if (erasures.length === 0) return 'Nobody is erased.';
  return table([
    ['ID', 'STATUS', 'RECORDS', 'REQUESTED'],
    ...erasures.map(({ id, status, records, requested_at }) => [
      id,
      status,
      String(records),
      fromNow(requested_at),
    ]),
  ]);
}
