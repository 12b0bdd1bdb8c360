import { useSyncExternalStore } from 'react';
import { duration } from './words.js';

// One clock for every time on the page.
const clock = new EventTarget();
setInterval(() => clock.dispatchEvent(new Event('tick')), 1000);

function onTick(listener: () => void): () => void {
  clock.addEventListener('tick', listener);
  return () => clock.removeEventListener('tick', listener);
}

const short = new Intl.DateTimeFormat(undefined, {
  dateStyle: 'medium',
  timeStyle: 'medium',
  hourCycle: 'h23',
});

function Time({ at, children }: { at: string; children: string }) {
  return (
    <time dateTime={at} title={at}>
      {children}
    </time>
  );
}

export function Timestamp({ at }: { at: string }) {
  return <Time at={at}>{short.format(new Date(at))}</Time>;
}

export function Ago({ at }: { at: string | null }) {
  const text = useSyncExternalStore(onTick, () => {
    const ms = Date.now() - Date.parse(at ?? '');
    return ms >= 5000 ? `${duration(ms)} ago` : 'just now';
  });
  return at ? <Time at={at}>{text}</Time> : <span className="quiet">never</span>;
}

/** For what should be ahead. Once it is well past, that is worth seeing. */
export function Due({ at }: { at: string }) {
  const text = useSyncExternalStore(onTick, () => {
    const ms = Date.parse(at) - Date.now();
    if (ms >= 2000) return `in ${duration(ms)}`;
    return ms > -120_000 ? 'now' : `${duration(-ms)} overdue`;
  });
  return <Time at={at}>{text}</Time>;
}
