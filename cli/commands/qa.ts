import { Command } from 'commander';
import type { QaCase, QaItem } from '../../core/apply/application.js';
import type { WaitingSend } from '../../core/sends/decisions.js';
import { Api, apiCommand, path, type ApiOptions } from '../api.js';
import { print } from '../output.js';
import { renderCase, renderQueue } from '../render-qa.js';
import { readCorrections } from './qa-answers.js';
import { saveFiles, saveScreenshot } from './qa-downloads.js';

interface Options extends ApiOptions {
  note?: string;
  answer?: string[];
  confirmNotReceived?: true;
  confirmArchived?: true;
  rememberPage?: true;
  output?: string;
}

type Action = (api: Api, route: string, options: Options) => Promise<void>;

export function qaCommand(): Command {
  const group = new Command('qa').description(
    'decide on the applications that were not sent, or whose outcome is unknown',
  );
  const commands = [
    apiCommand('list', 'list the applications that wait').action(async (options: ApiOptions) => {
      print(options, await Api.find(options).all<QaItem>('/v1/ai-apply/qa'), (items) =>
        renderQueue(
          items.map((item) => ({ ...item, kind: 'application', recipient: item.career_site_label })),
        ),
      );
    }),
    apiCommand('waiting', 'list them together with the writes whose outcome is unknown').action(
      async (options: ApiOptions) => {
        print(options, await Api.find(options).all<WaitingSend>('/v1/decisions'), renderQueue);
      },
    ),
    onApplication('show', "show why one waits, with the candidate's answers", async (api, route, options) => {
      print(options, await api.call<QaCase>('GET', route), renderCase);
    }),
    onApplication('screenshot', 'save the page as the attempt left it', saveScreenshot).option(
      '-o, --output <file>',
      'default: <id>.jpg',
    ),
    onApplication('files', "save the candidate's files, to apply by hand", saveFiles).option(
      '-o, --output <folder>',
      'default: <id>',
    ),
    decision('retry', 'send it again, with any corrections', retry)
      .option(
        '--answer <question=answer>',
        "correct an answer: text, a number, true or false, options, or a file's path; nothing removes it",
        (pair: string, earlier: string[] = []) => [...earlier, pair],
      )
      .option('--confirm-not-received', 'needed if the outcome is unknown')
      .option('--confirm-archived', 'needed if the posting was archived by hand, or has left its feed'),
    finalDecision('mark-submitted', 'record that the employer has it', 'Marked as submitted.').option(
      '--remember-page',
      "the page is this career site's confirmation, also for other applications",
    ),
    finalDecision('fail', 'confirm that it has failed', 'Marked as failed.').option(
      '--confirm-not-received',
      'you have made sure that the employer does not have it',
    ),
  ];
  for (const command of commands) group.addCommand(command);
  return group;
}

function onApplication(name: string, description: string, action: Action): Command {
  return apiCommand(name, description)
    .argument('<id>', "the application's id")
    .action((id: string, options: Options) =>
      action(Api.find(options), path`/v1/ai-apply/qa/${id}`, options),
    );
}

function decision(name: string, description: string, action: Action): Command {
  return onApplication(name, description, action).option('--note <text>', "for the application's history");
}

function finalDecision(name: string, description: string, done: string): Command {
  return decision(name, description, async (api, route, options) => {
    const { note, rememberPage: remember_page, confirmNotReceived: confirm_not_received } = options;
    print(
      options,
      await api.call('POST', `${route}/${name}`, { note, remember_page, confirm_not_received }),
      () => done,
    );
  });
}

async function retry(api: Api, route: string, options: Options): Promise<void> {
  const { application_form: form } = await api.call<QaCase>('GET', route);
  const application = await api.call('POST', `${route}/retry`, {
    screening_question_answers: readCorrections(form, options.answer ?? []),
    confirm_not_received: options.confirmNotReceived,
    confirm_archived: options.confirmArchived,
    note: options.note,
  });
  print(options, application, () => 'It is being sent again.');
}
