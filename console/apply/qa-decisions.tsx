import { Checkbox, TextInput } from '@mantine/core';
import { useState, type ComponentProps } from 'react';
import type { QaCase, Retry } from '../../core/apply/application.js';
import { path, request } from '../api/request.js';
import { DialogAction } from '../parts/actions.js';
import { plural } from '../parts/words.js';

export function QaDecisions({
  item,
  corrections,
}: {
  item: QaCase;
  corrections: Retry['screening_question_answers'];
}) {
  const { outcome_unknown: isUnknown, same_page: samePage } = item;
  const route = (decision: string) => path`/v1/ai-apply/qa/${item.id}/${decision}`;
  const others = samePage > 1 ? `, and for ${plural(samePage - 1, 'other')} now in QA` : '';
  const notReceived = {
    name: 'confirm_not_received',
    label: 'The employer has confirmed that they do not have it',
  };
  return (
    <>
      <Decision
        button={corrections.length > 0 ? `Retry with ${plural(corrections.length, 'correction')}` : 'Retry'}
        title="Send it again?"
        explanation="It goes to the posting's current form, with the answers as they are shown."
        submit="Send again"
        route={route('retry')}
        body={{ screening_question_answers: corrections }}
        boxes={[
          isUnknown && { ...notReceived, required: true },
          item.posting_archived && {
            name: 'confirm_archived',
            label: 'The posting has been archived. Send to it all the same',
            required: true,
          },
        ]}
      />
      <Decision
        button="Mark as submitted"
        title="Does the employer have it?"
        explanation="Your endpoints are told that it was submitted. That is final."
        submit="It is submitted"
        route={route('mark-submitted')}
        boxes={[
          samePage > 0 && {
            name: 'remember_page',
            label: `The page shown is ${item.career_site_label}'s confirmation. Take it as one for later applications${others}`,
          },
        ]}
      />
      <Decision
        button="Confirm the failure"
        title="Give up on this application?"
        explanation={`Your endpoints are told that it failed${isUnknown ? ', and that the employer may have it, unless you have checked' : ''}. That is final.`}
        submit="It has failed"
        danger
        route={route('fail')}
        boxes={[isUnknown && notReceived]}
      />
    </>
  );
}

interface DecisionProps extends Omit<ComponentProps<typeof DialogAction>, 'run' | 'children'> {
  route: string;
  body?: object;
  /** Each is a flag of the request. */
  boxes: (false | { name: string; label: string; required?: boolean })[];
}

/** What was entered goes when the dialog closes, so that it cannot ride along with another decision. */
function Decision({ route, body, boxes, ...dialog }: DecisionProps) {
  const [entered, setEntered] = useState<{ note?: string; [flag: string]: unknown }>({});
  return (
    <DialogAction
      scope="qa"
      {...dialog}
      fields={['note']}
      onClose={() => setEntered({})}
      run={async () => void (await request('POST', route, { ...body, ...entered }))}
    >
      {(errors) => (
        <>
          <TextInput
            label="Note"
            description="Kept in the history, unencrypted"
            data-autofocus
            error={errors.note}
            value={entered.note ?? ''}
            onChange={({ target }) => setEntered({ ...entered, note: target.value || undefined })}
          />
          {boxes.map(
            (box) =>
              box && (
                <Checkbox
                  key={box.name}
                  label={box.label}
                  required={box.required}
                  checked={entered[box.name] === true}
                  onChange={({ target }) => setEntered({ ...entered, [box.name]: target.checked })}
                />
              ),
          )}
        </>
      )}
    </DialogAction>
  );
}
