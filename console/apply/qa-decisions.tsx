import { Checkbox, TextInput } from '@mantine/core';
import { useState } from 'react';
import type { QaItem, Retry } from '../../core/apply/application.js';
import { path, request } from '../api/request.js';
import { DialogAction } from '../parts/actions.js';
import { plural } from '../parts/words.js';

export function QaDecisions({
  item,
  corrections,
}: {
  item: QaItem;
  corrections: Retry['screening_question_answers'];
}) {
  const [note, setNote] = useState('');
  const [isNotReceived, setNotReceived] = useState(false);
  const decide = (decision: string, body?: Partial<Retry>) => async () => {
    await request('POST', path`/v1/ai-apply/qa/${item.id}/${decision}`, { note: note || undefined, ...body });
  };
  const noteField = (
    <TextInput
      label="Note"
      description="Kept in the history, unencrypted"
      data-autofocus
      value={note}
      onChange={({ target }) => setNote(target.value)}
    />
  );
  return (
    <>
      <DialogAction
        button={corrections.length > 0 ? `Retry with ${plural(corrections.length, 'correction')}` : 'Retry'}
        title="Send it again?"
        explanation="It goes to the posting's current form, with the answers as they are shown."
        submit="Send again"
        run={decide('retry', {
          screening_question_answers: corrections,
          confirm_not_received: isNotReceived,
        })}
      >
        {noteField}
        {item.outcome_unknown && (
          <Checkbox
            label="The employer has confirmed that they do not have it"
            required
            checked={isNotReceived}
            onChange={({ target }) => setNotReceived(target.checked)}
          />
        )}
      </DialogAction>
      <DialogAction
        button="Mark as submitted"
        title="Does the employer have it?"
        explanation="Your endpoints are told that it was submitted. That is final."
        submit="It is submitted"
        run={decide('mark-submitted')}
      >
        {noteField}
      </DialogAction>
      <DialogAction
        button="Confirm the failure"
        title="Give up on this application?"
        explanation="Your endpoints are told that it failed. That is final."
        submit="It has failed"
        danger
        run={decide('fail')}
      >
        {noteField}
      </DialogAction>
    </>
  );
}
