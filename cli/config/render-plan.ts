import pc from 'picocolors';
import { isReference, REFERENCE, type Preview } from '../../core/config-entries.js';
import { DEFAULT_CONFIG } from '../../core/integrations/config.js';
import { areIdentical } from '../../core/changes/equality.js';
import { stringifyJson, type Json, type JsonObject } from '../../core/json.js';
import { printable } from '../render-difference.js';
import { SECRET, titleOf, type Plan, type Step } from './plan.js';
import { variablesIn } from './references.js';

const HEADINGS = {
  create: (title: string) => pc.green(`+ ${title}`),
  update: (title: string) => pc.yellow(`~ ${title}`),
  remove: (title: string) => pc.red(`- ${title}`),
};
const IDS_SHOWN = 10;

/** Values are never cut short, since the reader is about to approve them. */
function shown(value: unknown): string {
  return value === undefined ? '(none)' : value === SECRET ? SECRET : printable(stringifyJson(value));
}

const areNames = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === 'string');

function renderEdit(
  { previousValue: before, value: after }: Preview['changes'][number],
  isNew: boolean,
): string {
  if (isReference(after)) return `from $${after[REFERENCE] as string}`;
  if (isNew || variablesIn(after as Json).length > 0) return shown(after);
  if (areNames(before) && areNames(after)) {
    const edits = [
      ...before.filter((name) => !after.includes(name)).map((name) => pc.red(`-${shown(name)}`)),
      ...after.filter((name) => !before.includes(name)).map((name) => pc.green(`+${shown(name)}`)),
    ];
    if (edits.length > 0) return edits.join(' ');
  }
  return `${pc.red(shown(before))} → ${pc.green(shown(after))}`;
}

function isDefault({ path: [field = ''], value }: Preview['changes'][number]): boolean {
  return (
    ['null', '{}', '[]'].includes(stringifyJson(value)) ||
    areIdentical(value as Json, (DEFAULT_CONFIG as JsonObject)[field])
  );
}

function renderEffects(effects: Preview['effects']): string[] {
  return [...new Set(effects.map(({ message }) => message))].map((message) => {
    const alike = effects.filter((effect) => effect.message === message);
    if (!alike[0]?.erases) return pc.yellow(message);
    const ids = alike.slice(0, IDS_SHOWN).map(({ integration_id: id }) => id);
    const more = alike.length > IDS_SHOWN ? ` and ${alike.length - IDS_SHOWN} more` : '';
    return pc.red(pc.bold(`ERASES from ${ids.join(', ')}${more}: ${printable(message)}`));
  });
}

function renderStep(step: Step): string[] {
  const isNew = step.action === 'create';
  const lines = [
    ...step.changes
      .filter((change) => !isNew || !isDefault(change))
      .map((change) => `${printable(change.path.join('.'))}: ${renderEdit(change, isNew)}`),
    ...renderEffects(step.effects),
    ...(step.action === 'remove' && step.kind === 'endpoints'
      ? ['Events that wait for it are not sent.']
      : []),
  ];
  return [HEADINGS[step.action](printable(titleOf(step))), ...lines.map((line) => `    ${line}`)];
}

export const erasesData = ({ steps }: Plan) =>
  steps.some(({ effects }) => effects.some(({ erases }) => erases));

export function renderPlan(plan: Plan): string {
  const { steps, skipped, extra } = plan;
  const count = (action: Step['action']) => steps.filter((step) => step.action === action).length;
  return [
    ...steps.flatMap(renderStep),
    ...skipped.map((entry) => pc.yellow(printable(`! ${titleOf(entry)} is skipped. ${entry.reason}`))),
    ...extra.map(({ setting, ...entry }) =>
      pc.dim(
        printable(
          `? ${setting ? `settings.${setting} of ` : ''}${titleOf(entry)} is not in the file, and stays.`,
        ),
      ),
    ),
    steps.length === 0
      ? 'No changes.'
      : `${count('create')} to add, ${count('update')} to change, ${count('remove')} to remove.${erasesData(plan) ? ' This erases stored data.' : ''}`,
  ].join('\n');
}
