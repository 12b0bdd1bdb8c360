import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, copyFileSync, cpSync, existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { testChromiumPath } from '../../bench/rig/chromium.js';
import { tempDir } from '../support/basics.js';

export const pods = [];

function folderFor(mode) {
  const folder = tempDir();
  chmodSync(folder, mode);
  return folder;
}

/** What the Dockerfile puts into the image, taken from this machine. */
function imageMounts(hasBrowser) {
  const system = ['/usr', '/bin', '/lib', '/lib64'].filter(existsSync).map((path) => [path, path]);
  // One by one, which leaves room for the chart's own folder there.
  const settings = readdirSync('/etc')
    .filter((name) => /^(ssl|fonts|alternatives|chromium.*|passwd|group|hosts|ld.so.cache)$/.test(name))
    .map((name) => [`/etc/${name}`, `/etc/${name}`]);
  const app = ['package.json', 'node_modules', 'dist'].map((name) => [name, `/app/${name}`]);
  const mounts = [...system, ...settings, ...app, [process.execPath, '/opt/node']];
  const chromium = testChromiumPath();
  if (hasBrowser && !chromium.startsWith('/usr/')) {
    // The tests' packaged Chromium is in a folder that only root can enter.
    const copy = folderFor(0o755);
    cpSync(dirname(chromium), copy, { recursive: true });
    for (const name of ['', ...readdirSync(copy, { recursive: true })]) chmodSync(join(copy, name), 0o755);
    mounts.push([copy, dirname(chromium)]);
  }
  return mounts.map((paths) => ['ro', ...paths]);
}

function volumeMounts(spec, { configMaps }) {
  return spec.containers[0].volumeMounts.map(({ name, mountPath, readOnly }) => {
    const { emptyDir, configMap } = spec.volumes.find((volume) => volume.name === name);
    const folder = folderFor(emptyDir ? 0o777 : 0o755);
    for (const { key, path } of configMap?.items ?? [])
      copyFileSync(configMaps[configMap.name][key], join(folder, path));
    return [readOnly ? 'ro' : 'rw', folder, mountPath];
  });
}

/** Does a kubelet's part for a rendered Job or Deployment. A loopback address of its own stands for the pod's network. */
export function startPod(
  {
    spec: {
      template: { spec },
    },
  },
  cluster,
) {
  const [container] = spec.containers;
  const ip = `127.31.${process.pid % 256}.${pods.length + 1}`;
  const bound = (text) => text.replace('0.0.0.0', ip);
  const env = Object.assign(
    { PATH: '/usr/bin:/bin', NODE_ENV: 'production', SYNCLINE_CHROMIUM_PATH: testChromiumPath() },
    ...container.envFrom.map(({ secretRef }) => cluster.secrets[secretRef.name]),
    Object.fromEntries(container.env.map(({ name, value }) => [name, bound(value)])),
  );
  const { runAsUser, runAsGroup } = spec.securityContext;
  const mounts = [...volumeMounts(spec, cluster), ...imageMounts(container.name === 'browser')].flat();
  const command = ['/opt/node', '/app/dist/cli/main.js', ...container.args.map(bound)];
  const child = spawn(
    'unshare',
    [
      '--mount',
      'sh',
      'test/deploy/container.sh',
      tempDir(),
      runAsUser,
      runAsGroup,
      ...mounts,
      '--',
      ...command,
    ],
    { env, stdio: ['ignore', 'pipe', 'pipe'] },
  );
  const pod = {
    child,
    spec,
    log: '',
    ended: once(child, 'close').then(([code]) => code),
    address: (port) => `${ip}:${container.ports.find(({ name }) => name === port).containerPort}`,
    async probe(kind) {
      const { httpGet, timeoutSeconds } = container[kind];
      const signal = AbortSignal.timeout(timeoutSeconds * 1000);
      const answer = fetch(`http://${pod.address(httpGet.port)}${httpGet.path}`, { signal });
      return answer.then(
        ({ status }) => status,
        (error) => `${error.message}: ${pod.log}`,
      );
    },
  };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (pod.log += text));
  pods.push(pod);
  return pod;
}
