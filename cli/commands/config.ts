import { isDeepStrictEqual } from 'node:util';
import { Command } from 'commander';
import pc from 'picocolors';
import { InputError } from '../../core/errors.js';
import { Api, apiCommand, type ApiOptions } from '../api.js';
import { applySteps, type Outcome } from '../config/apply-plan.js';
import { readInstallation } from '../config/installation.js';
import { makePlan, titleOf, type Step } from '../config/plan.js';
import { erasesData, renderPlan } from '../config/render-plan.js';
import { confirm } from '../confirm.js';
import { print } from '../output.js';
import { printable } from '../render-difference.js';

interface ApplyOptions extends ApiOptions {
  yes?: boolean;
  dryRun?: boolean;
  prune?: boolean;
}

/** Apart from 1, so that a script can accept it. */
const SOME_SKIPPED = 2;

// Only these commands should wait for the YAML library to load.
const loadFileFormat = () => import('../config/file.js');

export function configCommand(): Command {
  const exportCommand = apiCommand('export', 'print the settings as YAML, without secrets').action(
    async (options: ApiOptions) => {
      const { fileOf, toYaml } = await loadFileFormat();
      print(options, fileOf(await readInstallation(Api.find(options))), toYaml);
    },
  );
  const applyCommand = apiCommand('apply', 'show how a file differs from the settings, then apply it')
    .argument('<file>', 'YAML or JSON, or - for standard input')
    .option('--dry-run', 'only show the difference')
    .option('-y, --yes', 'do not ask')
    .option('--prune', 'also remove the endpoints and unused scope configs that the file lacks')
    .action(apply);
  return new Command('config')
    .description("move endpoints, scope configs and integrations' settings between installations")
    .addCommand(exportCommand)
    .addCommand(applyCommand);
}

async function apply(path: string, options: ApplyOptions): Promise<void> {
  const { readConfigFile } = await loadFileFormat();
  const file = await readConfigFile(path);
  const api = Api.find(options);
  const plan = await makePlan(api, file, options);
  const steps = plan.steps.map(({ body, revision, variables, ...step }) => step);
  print(options, { ...plan, steps }, () => renderPlan(plan));
  if (plan.skipped.length > 0) process.exitCode = SOME_SKIPPED;
  if (options.dryRun || steps.length === 0) return;

  if (!options.yes) {
    if (!process.stdin.isTTY)
      throw new InputError('Nothing was changed. With no terminal to ask on, add --yes.');
    const question = `Apply this to ${api.url}${erasesData(plan) ? ', and erase that data' : ''}?`;
    if (!(await confirm(question))) throw new InputError('Nothing was changed.');
    // The question may have stood for hours, and revisions guard neither a removal nor whom an erasure reaches.
    if (!isDeepStrictEqual((await makePlan(api, file, options)).steps, plan.steps))
      throw new InputError(
        'Nothing was changed: someone has changed these settings since the difference was shown. Apply the file again.',
      );
  }
  // Standard output stays one JSON document.
  const report = options.json ? console.error : console.log;
  await applySteps(api, plan.steps, (step, outcome) => report(renderOutcome(step, outcome)));
}

const DONE = { create: 'Added', update: 'Changed', remove: 'Removed' };

function renderOutcome(step: Step, { id, secret }: Outcome): string {
  const done = `${DONE[step.action]} ${printable(titleOf(step))}.`;
  if (!secret) return done;
  // It stays out of a pipeline's log.
  return process.stdout.isTTY
    ? `${done} Its signing secret, shown only now: ${pc.bold(secret)}`
    : `${done} Get a signing secret for its receiver with \`syncline endpoints rotate-secret ${id}\`.`;
}
