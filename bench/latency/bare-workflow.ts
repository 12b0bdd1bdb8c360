import { condition, defineSignal, proxyActivities, setHandler } from '@temporalio/workflow';

const { arrive } = proxyActivities<{ arrive: () => Promise<void> }>({ startToCloseTimeout: '1 minute' });

/** The least that Temporal does between a signal and an activity. */
export async function bareWorkflow(): Promise<void> {
  let isSignalled = false;
  setHandler(defineSignal('go'), () => void (isSignalled = true));
  for (;;) {
    await condition(() => isSignalled);
    isSignalled = false;
    await arrive();
  }
}
