import type { WriteOutcome } from '../core/sends.js';
import { sends } from './activities.js';
import { Lifecycle, showInSearch } from './lifecycle.js';
import { sendWithRetries } from './send.js';

/** The life of one change at a provider. Returns how it ended. */
export async function writeWorkflow(id: string): Promise<string> {
  const life = new Lifecycle();
  for (;;) {
    const { stage } = await sendWithRetries<WriteOutcome>(life, id, sends.sendWrite);
    showInSearch({ state: stage });
    if (stage !== 'UNKNOWN') return stage;
    // It may have taken effect, so only a person can have it sent again, or close it.
    await life.waitFor("an operator's decision", null);
  }
}
