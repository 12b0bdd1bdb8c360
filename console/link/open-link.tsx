import { useEffect, useState } from 'react';
import type { LinkView } from '../../server/connect-links/view.js';
import { Choices } from './choices.js';
import { Connection } from './connection.js';
import { Preview } from './files/preview.js';
import type { Draft } from './files/draft.js';
import { SystemContext } from './form.js';
import { Jobs } from './jobs.js';
import { useWords } from './messages/words.js';
import { usePlace } from './place.js';
import { Progress } from './progress.js';
import { Setup } from './setup.js';

/** The screen for each state of a link that is open. */
export function OpenLink({ view }: { view: LinkView }) {
  const { state, choices, connection, setup } = view;
  const { guide } = useWords();
  const { system, step, go } = usePlace();
  // A file stays in the browser until it is accepted. A reload forgets it.
  const [last, setDraft] = useState<Draft>();
  const isTaken = last?.id === view.receipt;
  const draft = isTaken ? undefined : last;
  useEffect(() => {
    if (isTaken && step === 'preview') go({}, { replace: true });
  });
  const choice = choices.length === 1 ? choices[0] : choices.find(({ provider }) => provider === system);
  function begin(next: Draft) {
    setDraft(next);
    go({ step: 'preview' });
  }

  function screen() {
    const takesFile = choice?.method === 'file';
    if (state !== 'share' && step === 'preview' && draft && takesFile)
      return <Preview key={draft.id} draft={draft} list={choice.list} onDraft={setDraft} />;
    const form = choice && (
      <Connection key={choice.provider} view={view} choice={choice} draft={draft} onDraft={begin} />
    );
    switch (state) {
      case 'connect':
      case 'refused':
      case 'upload':
        return form ?? <Choices view={view} />;
      case 'share':
        return setup && <Setup setup={setup} draft={draft} onDraft={setDraft} />;
      case 'choose_jobs':
      case 'syncing':
      case 'failing':
      case 'paused':
      case 'held':
      case 'connected':
        // After a reload in a preview, the earlier file's success would pass for that of the forgotten one.
        if (takesFile && (step === 'upload' || (step === 'preview' && !last))) return form;
        if (state === 'choose_jobs' || (step === 'jobs' && connection?.hasJobs))
          return <Jobs notice={connection?.notice} takesFile={takesFile} />;
        return connection && <Progress view={view} connection={connection} takesFile={takesFile} />;
    }
  }
  return <SystemContext value={guide(choice?.title ?? '')}>{screen()}</SystemContext>;
}
