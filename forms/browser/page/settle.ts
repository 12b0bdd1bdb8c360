/** Tells when the page has finished reacting. */

export const activity = { timers: [] as number[], lastChange: 0 };
export const QUIET_MS = 25;
export const LONGEST_REACTION_MS = 1000;

/** Runs before the page's own scripts. A timer set by an event handler is a reaction yet to come. */
export function watchActivity(): void {
  const [set, clear] = [window.setTimeout.bind(window), window.clearTimeout.bind(window)];
  const forget = (id?: number): void =>
    void (activity.timers = activity.timers.filter((timer) => timer !== id));
  const setTimeout = (handler: TimerHandler, delay = 0, ...args: unknown[]): number => {
    const id = set(handler, delay, ...args);
    const reacts = /^(click|mouse|pointer|key|input|change|submit|focus|load|DOM)/.test(
      window.event?.type ?? '',
    );
    if (delay <= LONGEST_REACTION_MS && (reacts || document.readyState !== 'complete')) {
      activity.timers.push(id);
      set(() => forget(id), delay);
    }
    return id;
  };
  const clearTimeout = (id?: number): void => {
    forget(id);
    clear(id);
  };
  Object.assign(window, { setTimeout, clearTimeout });
  new MutationObserver(() => (activity.lastChange = performance.now())).observe(document, {
    subtree: true,
    childList: true,
    attributeFilter: ['class', 'hidden', 'disabled'],
  });
}

/** Whether the markup itself holds code, or a refresh. */
export function mayChangeItself(): boolean {
  const active =
    'script:not([src^=http], [src^="/"], [type*=json]), meta[http-equiv=refresh i], [onclick], [onload]';
  return document.querySelector(active) !== null;
}

export async function settle(): Promise<void> {
  const start = performance.now();
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, QUIET_MS));
    const now = performance.now();
    const unfolding = document
      .getAnimations()
      .some(
        (animation) =>
          animation instanceof CSSTransition && /height|visibility/.test(animation.transitionProperty),
      );
    // A page that never rests, say with a ticker, gets a quarter of the time.
    const changing = now - activity.lastChange < QUIET_MS && now - start < LONGEST_REACTION_MS / 4;
    if (now - start > LONGEST_REACTION_MS * 1.5 || (activity.timers.length === 0 && !unfolding && !changing))
      return;
  }
}
