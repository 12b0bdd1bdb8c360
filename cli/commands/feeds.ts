import type { Command } from 'commander';
import type { KeyPair } from '../../server/routes/key-pairs.js';
import { Api, apiCommand, path, type ApiOptions } from '../api.js';
import { previewMapping, renderMapping, saveMapping, uploadFile } from '../feeds.js';
import { followRequest } from '../follow-run.js';
import { pairs } from '../options.js';
import { print } from '../output.js';
import { renderRun } from '../render-integration.js';

interface MapOptions extends ApiOptions {
  column?: Record<string, unknown>;
  dateOrder?: string;
  decimalMark?: string;
  save?: boolean;
}

export function feedCommands(): Command[] {
  return [
    apiCommand('upload', 'send the whole list to a feed that has no URL')
      .argument('<id>')
      .argument('<file>', 'or - for standard input')
      .option('--no-wait', 'return once the file is stored')
      .action(upload),
    apiCommand('map', "show how a feed's columns fill a unified list, and correct it")
      .argument('<id>')
      .argument('[list]', 'employees, jobs or users, to start from the headers (default: the stored mapping)')
      .option(
        '--column <field=column>',
        'fill a field from this column; with nothing after =, from none',
        pairs,
      )
      .option('--date-order <order>', 'MDY or DMY: how to read 03/04/2025')
      .option('--decimal-mark <mark>', '. or ,: how to read 1.200 and 1,200')
      .option('--save', 'store the mapping that is shown')
      .action(map),
    apiCommand('key-pair', "show the public half of a feed's SSH key, which is made if there is none")
      .argument('<id>')
      .option('--pgp', 'its PGP key instead, for whoever encrypts the files')
      .action(showKeyPair),
  ];
}

async function upload(id: string, file: string, options: ApiOptions & { wait: boolean }): Promise<void> {
  const api = Api.find(options);
  const uploaded = await uploadFile(api, id, file);
  if (!options.wait) return print(options, uploaded, () => `Uploaded ${uploaded.rows} rows to ${id}.`);
  print(options, await followRequest(api, id, uploaded.request_id), renderRun);
}

async function map(id: string, list: string | undefined, options: MapOptions): Promise<void> {
  const api = Api.find(options);
  const { mapping } = await previewMapping(api, id, list);
  const preview = await previewMapping(api, id, {
    ...mapping,
    fields: Object.fromEntries(
      Object.entries({ ...mapping.fields, ...options.column }).filter(([, column]) => column),
    ),
    date_order: options.dateOrder ?? mapping.date_order,
    decimal_mark: options.decimalMark ?? mapping.decimal_mark,
  });
  const outcome = options.save
    ? renderRun(await saveMapping(api, id, preview))
    : 'Nothing was stored. Add --save for that.';
  print(options, preview, () => `${renderMapping(preview)}\n${outcome}`);
}

async function showKeyPair(id: string, options: ApiOptions & { pgp?: boolean }): Promise<void> {
  const route = path`/v1/integrations/${id}/key-pairs/${options.pgp ? 'pgp' : 'ssh'}`;
  print(options, await Api.find(options).call<KeyPair>('POST', route), (pair) => pair.public_key);
}
