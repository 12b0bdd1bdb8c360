import { startEmployerSandbox } from '../../sandbox/boards/index.js';
import type { Customer } from './customer.js';

const JOBS = 40;

export async function startCareersBoard(): Promise<Customer> {
  const sandbox = await startEmployerSandbox('greenhouse', { jobs: 0 });
  for (let number = 1; number <= JOBS; number++) sandbox.add({ title: `Job ${number}` });
  return {
    id: 'careers-board',
    models: ['jobs'],
    config: { provider: 'careers', settings: sandbox.settings, schedule: { every: '5s' } },
    hasTimers: true,
    sandbox,
    openJobs: () => sandbox.list().map(({ title }) => title),
    change(random, mark) {
      const [roll, jobs] = [random.int(1, 100), sandbox.list()];
      if (roll <= 30 || jobs.length < JOBS / 2) sandbox.add({ title: mark });
      else if (roll <= 60) sandbox.remove(random.pick(jobs).id);
      else sandbox.update(random.pick(jobs).id, { title: mark });
      return undefined;
    },
  };
}
