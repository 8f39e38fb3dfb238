import { describe, expect, inject, test } from 'vitest';
import { PROJECT } from '../support/own-module.ts';
import { APP, after, buildShop, CRASHES, MODULE, oneShot, script, shopDevice } from '../support/shop.ts';

const VOLUME = 'volumes:\n  data:\n';

describe.each(inject('suites'))('on %s', (suite) => {
  test('anonymous volumes come back with their service, and go on to its next container', async () => {
    const device = await shopDevice({ suite });
    const db = { volumes: ['/store'], container_name: 'database' };
    const expectData = async () => expect(await device.inService('db', 'cat', '/store/file')).toBe('precious');
    await device.succeed({ db });
    await device.inService('db', 'sh', '-c', 'echo precious >/store/file');
    const describe = () => device.byService(({ Id, Name, HostConfig }) => [Id, Name, HostConfig.RestartPolicy]);
    const before = await describe();

    await device.fail({ renamed: { ...db, ...CRASHES } });
    await expectData();
    expect(await describe()).toEqual(before);
    await device.fail({ db: { ...db, ...CRASHES, volumes: ['/elsewhere'] } });
    await expectData();
    await device.succeed({ db: { ...db, revision: 1 } });
    await expectData();
    expect(await device.sh('docker volume ls -q | wc -l; docker ps -a --format "{{.Names}}"')).toBe('1\ndatabase');
  });

  test("the old services run after a bad release, though a prune took a finished one-shot's image", async () => {
    const device = await shopDevice({ suite });
    const services = (revision, web) => ({
      migrate: oneShot('true', { revision }),
      web: { ...after('migrate'), ...web },
    });
    await device.succeed(services(1, {}));
    await device.sh('docker system prune -af');
    expect(await device.fail(services(2, CRASHES))).not.toMatch(/does not start/);
    expect(await device.states()).toEqual({ web: 'running' });
  });

  test('the old release comes back as it ran, though an env file of the device has changed or gone', async () => {
    const device = await shopDevice({ suite });
    const web = { env_file: '/etc/web.env', command: script('[ "$WORD" != bad ] && exec sleep 86400') };
    await device.sh("echo 'WORD=good' >/etc/web.env");
    await device.succeed({ web });
    for (const [change, release] of [
      ['echo WORD=bad >/etc/web.env', { web }],
      ['rm /etc/web.env', { web: CRASHES }],
    ]) {
      await device.sh(change);
      await device.fail(release);
      expect(await device.inService('web', 'sh', '-c', 'echo $WORD')).toBe('good');
    }
  });
});

test.each(['classic', 'containerd'])('the old release runs after the new one filled the disk (%s)', async (store) => {
  const device = await shopDevice({ store });
  await device.sh(`mkdir -p /data/deltaship; mount -t tmpfs -o size=24m small /data/deltaship`);
  const services = (web) => ({ web: { volumes: ['./data:/data', './app.conf:/app.conf:ro'], ...web } });
  await device.succeed(services({}), { files: { 'app.conf': 'one'.repeat(100_000) } });
  const fills = { restart: 'always', command: script('cat /dev/zero >>/data/junk; exit 1') };
  const output = await device.fail(services(fills), { files: { 'app.conf': 'two' } });
  expect(output).not.toMatch(/does not start|cannot/);
  expect(await device.inService('web', 'wc', '-c', '/app.conf')).toBe('300000 /app.conf');
  expect(await device.sh(`cat ${APP}/state`)).toMatch(/^1 \w+ - -$/);
});

test.each([
  ['exits', 'no'],
  ['keeps restarting', 'on-failure'],
])('the other services start when the old migration refuses the newer schema and %s', async (_how, restart) => {
  const device = await shopDevice();
  const services = (schema, web) => ({
    migrate: oneShot(`[ "$(cat /data/schema || echo 0)" -le ${schema} ] && echo ${schema} >/data/schema`, {
      volumes: ['data:/data'],
      restart,
    }),
    web: { revision: schema, ...after('migrate'), ...web },
  });
  await device.succeed(services(1), { rest: VOLUME });
  expect(await device.fail(services(2, CRASHES), { rest: VOLUME })).toMatch(/Going back[^]*Service migrate: /);
  expect(await device.inService('web', 'cat', '/revision')).toBe('1');
});

test('an old release that crashes after the rollback is reported, and does not block the next update', async () => {
  const device = await shopDevice();
  const web = (text) => ({ web: { volumes: ['data:/data'], command: script(text) } });
  await device.succeed(web('[ ! -e /data/poison ] && exec sleep 86400'), { rest: VOLUME });
  const output = await device.fail(web('touch /data/poison; exit 1'), { rest: VOLUME });
  expect(output).toMatch(/did not become healthy[^]*earlier release of shop does not start/);
  expect(await device.sh('mender show-artifact')).toMatch(/_INCONSISTENT$/);
  expect(await device.sh(`${MODULE} status`)).toMatch(/Last update: .*failed: .*does not start/);
  await device.succeed(web('exec sleep 86400'), { rest: VOLUME });
});

test('an install that was cut cannot be committed', async () => {
  const device = await shopDevice();
  await device.succeed({ web: {} });
  const run = await device.unpack(await buildShop({ web: { revision: 1 } }));
  await device.sh('echo SETTLE_SECONDS=600 >/etc/mender/deltaship.conf');
  const cut = run('ArtifactInstall');
  await expect.poll(() => device.inService('web', 'cat', '/revision'), { timeout: 60_000 }).toBe('1');
  await device.cutPower();
  await cut;
  await device.boot();
  await device.sh('echo SETTLE_SECONDS=1 >/etc/mender/deltaship.conf');
  expect(await run('ArtifactCommit')).toMatchObject({ status: 1, stdout: expect.stringContaining('did not finish') });
  expect(await run('ArtifactRollback', 'ArtifactFailure', 'Cleanup')).toMatchObject({ status: 0 });
  expect(await run('ArtifactCommit')).toMatchObject({ status: 1 });
  expect(await device.inService('web', 'cat', '/revision')).toBe('0');
});

test('a release that Compose cannot read on this device is refused while the old one runs', async () => {
  const device = await shopDevice();
  await device.succeed({ web: {} });
  const before = await device.runs();
  const services = { web: { env_file: './local.env' } };
  expect(await device.fail(services)).toMatch(/local\.env[^]*A full artifact would not help[^]*Nothing was changed/);
  expect(await device.runs()).toEqual(before);
  await device.sh(`echo WORD=local >${PROJECT}/local.env`);
  await device.succeed(services);
  expect(await device.inService('web', 'sh', '-c', 'echo $WORD')).toBe('local');
});

test("free space is checked on the disk where the system's containerd keeps its images", async () => {
  const device = await shopDevice({ store: 'containerd' });
  await device.sh(`kill "$(cat /run/docker.pid)"; while pgrep -x 'dockerd|containerd' >/dev/null; do sleep 0.1; done
    mkdir -p /mnt/images /etc/containerd; mount -t tmpfs -o size=40m images /mnt/images
    printf 'version = 2\\nroot = "/mnt/images/store"\\ndisabled_plugins = ["io.containerd.grpc.v1.cri"]\\n' >/etc/containerd/config.toml
    setsid containerd >/dev/null 2>&1 </dev/null &
    until [ -S /run/containerd/containerd.sock ]; do sleep 0.1; done
    setsid dockerd >/dev/null 2>&1 </dev/null &
    until docker info >/dev/null 2>&1; do sleep 0.1; done; head -c 36m /dev/zero >/mnt/images/other`);
  expect(await device.fail({ web: {} })).toMatch(/the disk of \/mnt\/images\/store\S* has \d+ KiB free/);
  await device.sh('rm /mnt/images/other');
  await device.succeed({ web: {} });
});
