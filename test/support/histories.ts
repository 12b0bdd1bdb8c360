import { Worker } from '@temporalio/worker';
import { WORKFLOW_BUNDLE } from '../../workers/worker.js';

/** All the text in a history, with its payloads decoded. */
export function historyText(value) {
  if (ArrayBuffer.isView(value)) return Buffer.from(value).toString();
  if (typeof value === 'object' && value !== null) return Object.values(value).map(historyText).join(' ');
  return String(value);
}

/** For each `{workflowId, history}`, the name of the error that its replay gives, if any. */
export async function replayErrors(histories) {
  const errors = [];
  for await (const { error } of Worker.runReplayHistories({ workflowBundle: WORKFLOW_BUNDLE }, histories))
    errors.push(error?.name);
  return errors;
}
