import { Modal, Text, TextInput, type ButtonProps } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { ReplayPreview } from '../../core/endpoints/replay.js';
import { path, request } from '../api/request.js';
import { Action, DialogAction, Form } from '../parts/actions.js';
import { Notice } from '../parts/notice.js';
import { plural } from '../parts/words.js';

type Marked = { event_id: string } | { set_aside: true };

const preview = (id: string, what: Marked | { since: string }) =>
  request<ReplayPreview>('POST', path`/v1/endpoints/${id}/replay/preview`, what);

async function replay(id: string, body: object) {
  await request('POST', path`/v1/endpoints/${id}/replay`, body);
  return 'Queued to be sent again.';
}

/** Asks first, unless it is one event that nothing has overtaken. */
export function Replay({ id, what, ...button }: ButtonProps & { id: string; what: Marked }) {
  const [shown, setShown] = useState<ReplayPreview>();
  const close = () => setShown(undefined);
  async function begin() {
    const found = await preview(id, what);
    if (found.events === 0) throw new Error('There is nothing to send again. It may have been erased.');
    if ('event_id' in what && found.overtaken === 0) return replay(id, { ...what, shown: found });
    return setShown(found);
  }
  async function send(body: object) {
    const outcome = await replay(id, body).catch(async (error: unknown) => {
      setShown(await preview(id, what));
      throw error;
    });
    close();
    return outcome;
  }
  const asShown = () => send({ ...what, shown });
  return (
    <>
      <Action run={begin} {...button} />
      <Modal opened={shown !== undefined} onClose={close} title="Send events again">
        {shown?.overtaken === 0 && (
          <Form submit={`Replay ${plural(shown.events, 'event')}`} run={asShown} onCancel={close}>
            <Text size="sm">They are sent in order, with their first ids.</Text>
          </Form>
        )}
        {shown?.since && shown.overtaken > 0 && (
          <Form
            submit="Replay since then"
            run={() => send({ since: shown.since })}
            onCancel={close}
            beside={<Action run={asShown}>Replay only {plural(shown.events, 'event')}</Action>}
          >
            <Notice
              tone="warn"
              reason={`The receiver would end on old values. For ${plural(shown.overtaken, 'event')}, a later change to the same record has been delivered.`}
              remedy={`Replaying every event since ${new Date(shown.since).toLocaleString()} ends on the current values, unless the receiver skips ids that it has seen.`}
            />
            <CountSince id={id} since={shown.since} />
          </Form>
        )}
      </Modal>
    </>
  );
}

export function ReplayOne({ id, eventId }: { id: string; eventId: string }) {
  return (
    <Replay id={id} what={{ event_id: eventId }} size="compact-xs" variant="subtle" data-row>
      Replay
    </Replay>
  );
}

export function ReplaySince({ id }: { id: string }) {
  const [typed, setTyped] = useState('');
  const since = (new Date(typed).toJSON() as string | null) ?? '';
  async function run() {
    if ((await preview(id, { since })).events === 0)
      throw new Error('No event has been sent since that time. Choose an earlier one.');
    return replay(id, { since });
  }
  return (
    <DialogAction
      button="Replay since…"
      title="Send events again"
      explanation="Every event from this time on is sent again, in order and with its first id."
      submit="Replay"
      run={run}
      onClose={() => setTyped('')}
    >
      <TextInput
        type="datetime-local"
        label="Since"
        required
        data-autofocus
        max="9999-12-31T23:59"
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
      />
      {since && <CountSince id={id} since={since} />}
    </DialogAction>
  );
}

function CountSince({ id, since }: { id: string; since: string }) {
  const { data } = useQuery({
    queryKey: ['api', 'replay', id, since],
    queryFn: () => preview(id, { since }),
  });
  if (!data) return null;
  return (
    <Text size="sm" role="status">
      That is {data.events >= 10_000 ? 'at least' : 'up to'} {plural(data.events, 'event')} so far.
    </Text>
  );
}
