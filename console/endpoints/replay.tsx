import { TextInput } from '@mantine/core';
import { useState } from 'react';
import { path, request } from '../api/request.js';
import { Action, DialogAction } from '../parts/actions.js';

export async function replay(
  id: string,
  what: { event_id: string } | { since: string } | { set_aside: true },
) {
  await request('POST', path`/v1/endpoints/${id}/replay`, what);
  return 'Queued to be sent again.';
}

export function ReplayOne({ id, eventId }: { id: string; eventId: string }) {
  return (
    <Action size="compact-xs" variant="subtle" data-row run={() => replay(id, { event_id: eventId })}>
      Replay
    </Action>
  );
}

export function ReplaySince({ id }: { id: string }) {
  const [since, setSince] = useState('');
  return (
    <DialogAction
      button="Replay since…"
      title="Send events again"
      explanation="Every event from this time on is sent again, in order and with its first id."
      submit="Replay"
      run={() => replay(id, { since: new Date(since).toISOString() })}
    >
      <TextInput
        type="datetime-local"
        label="Since"
        required
        data-autofocus
        value={since}
        onChange={({ target }) => setSince(target.value)}
      />
    </DialogAction>
  );
}
