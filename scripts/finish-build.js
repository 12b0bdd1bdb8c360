// What `tsc` leaves undone.
import { chmod, cp, rm, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { bundleWorkflowCode, DefaultLogger } from '@temporalio/worker';

await rm('dist/store/migrations', { recursive: true, force: true });
await cp('store/migrations', 'dist/store/migrations', { recursive: true });
await chmod('dist/cli/main.js', 0o755);

// Bundling takes seconds, which no worker should spend as it starts.
const { code } = await bundleWorkflowCode({
  workflowsPath: resolve('dist/workflows/index.js'),
  workflowInterceptorModules: [resolve('dist/workflows/pass-trace.js')],
  logger: new DefaultLogger('WARN'),
});
await writeFile('dist/workflows/bundle.cjs', code);
