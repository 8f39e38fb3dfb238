import { describe, expect, inject, test } from 'vitest';
import { PROJECT } from '../support/own-module.ts';
import { after, buildShop, CRASHES, check, differing, oneShot, script, shopDevice } from '../support/shop.ts';

const VOLUME = 'volumes:\n  data:\n';
const sleeping = (text) => script(`${text}; exec sleep 86400`);

describe.each(inject('suites'))('on %s', (suite) => {
  test('a service follows the one whose namespace it shares', async () => {
    const device = await shopDevice({ suite });
    const services = (revision) => ({
      vpn: { revision, volumes: ['./vpn.conf:/vpn.conf:ro'] },
      web: { network_mode: 'service:vpn' },
      other: { depends_on: ['vpn'] },
    });
    async function expectShared(before) {
      expect(differing(before, await device.runs())).toEqual(['vpn', 'web']);
      const namespace = (service) => device.inService(service, 'readlink', '/proc/1/ns/net');
      expect(await namespace('web')).toBe(await namespace('vpn'));
    }
    await device.succeed(services(0), { files: { 'vpn.conf': 'one' } });
    for (const [outcome, release, text] of [
      ['succeed', services(0), 'two'],
      ['succeed', services(1), 'two'],
      ['fail', { ...services(2), broken: CRASHES }, 'two'],
    ]) {
      const before = await device.runs();
      await device[outcome](release, { files: { 'vpn.conf': text } });
      await expectShared(before);
    }
  });

  test('a one-shot runs when it changes, and at no other update', async () => {
    const device = await shopDevice({ suite });
    const healthcheck = { test: check('test -e /data/ready'), interval: '1s' };
    const services = (revision, migration) => ({
      db: { volumes: ['data:/data'], healthcheck, command: sleeping('sleep 1; touch /data/ready') },
      migrate: oneShot(`test -e /data/ready && sleep 1 && echo ${migration} >>/data/runs`, {
        volumes: ['data:/data'],
        ...after('db', 'service_healthy'),
      }),
      web: { volumes: ['data:/data'], command: sleeping('cp /data/runs /seen'), ...after('migrate') },
      side: { revision },
    });
    await device.succeed(services(0, 'a'), { rest: VOLUME });
    expect(await device.inService('web', 'cat', '/seen')).toBe('a');
    const before = await device.runs();
    await device.succeed(services(1, 'a'), { rest: VOLUME });
    expect(differing(before, await device.runs())).toEqual(['side']);
    await device.sh('docker system prune -af');
    await device.succeed(services(2, 'a'), { rest: VOLUME });
    await device.succeed(services(2, 'b'), { rest: VOLUME });
    expect(await device.inService('web', 'cat', '/data/runs')).toBe('a\nb');
    expect(differing(before, await device.runs())).toEqual(['migrate', 'side']);
  });

  test("a profile's service stops when the profile is dropped, or when the release that chose it fails", async () => {
    const device = await shopDevice({ suite });
    const services = { web: {}, debug: { profiles: ['debug'] } };
    await device.succeed(services, { profiles: ['debug'] });
    expect(await device.states()).toEqual({ web: 'running', debug: 'running' });
    await device.succeed(services);
    expect(await device.states()).toEqual({ web: 'running' });
    await device.fail({ ...services, broken: CRASHES }, { profiles: ['debug'] });
    expect(await device.states()).toEqual({ web: 'running' });
  });

  test('a service that an operator stopped stays stopped, whether another is updated or fails to be', async () => {
    const device = await shopDevice({ suite });
    const services = (web) => ({ idle: { restart: 'unless-stopped' }, web: { depends_on: ['idle'], ...web } });
    await device.succeed(services({}));
    await device.docker('stop', 'idle');
    await device.succeed(services({ revision: 1 }));
    await device.fail(services(CRASHES));
    await device.fail({ ...services({ revision: 1 }), idle: CRASHES });
    expect(await device.states()).toEqual({ idle: expect.stringMatching(/exited|created/), web: 'running' });
  });
});

test('a service that a person started from another profile is left alone', async () => {
  const device = await shopDevice();
  const services = (revision) => ({ web: { revision }, debug: { profiles: ['debug'], image: 'tool:1' } });
  await device.succeed(services(0));
  await device.sh(`cd ${PROJECT}; docker tag "$(docker images -q)" tool:1; docker compose --profile debug up --detach`);
  const before = await device.runs();
  await device.succeed(services(1));
  expect(differing(before, await device.runs())).toEqual(['web']);
});

test('a service that is down or keeps crashing does not fail the update of another', async () => {
  const device = await shopDevice();
  const services = (revision) => ({
    usb: { devices: ['/opt/usb:/dev/usb'] },
    flaky: { volumes: ['./state:/state'], command: script('while [ ! -e /state/bad ]; do sleep 0.1; done; exit 1') },
    web: { revision, depends_on: ['usb', 'flaky'] },
  });
  await device.sh('mknod /opt/usb c 1 3');
  await device.succeed(services(0));
  await device.docker('stop', 'usb');
  await device.sh(`rm /opt/usb; touch ${PROJECT}/state/bad; ! docker start shop-usb-1`);
  await device.succeed(services(1));
  expect(await device.fail({ ...services(2), broken: CRASHES })).not.toMatch(/does not start/);
  expect(await device.inService('web', 'cat', '/revision')).toBe('1');
});

test("a service gets a config's new content, and a variable's that a secret is made of", async () => {
  const device = await shopDevice();
  const services = { web: { configs: ['page'] }, vault: { secrets: ['word'] }, other: {} };
  const release = (page, word) => ({
    rest: `configs:\n  page:\n    content: ${page}\nsecrets:\n  word:\n    environment: WORD\n`,
    files: { '.env': `WORD=${word}\n` },
  });
  const read = async () => [
    await device.inService('web', 'cat', '/page'),
    await device.inService('vault', 'cat', '/run/secrets/word'),
  ];
  await device.succeed(services, release('one', 'first'));
  const before = await device.runs();
  await device.succeed(services, release('two', 'first'));
  expect(differing(before, await device.runs())).toEqual(['web']);
  await device.succeed(services, release('two', 'second'));
  await device.fail({ ...services, broken: CRASHES }, release('three', 'third'));
  expect(await read()).toEqual(['two', 'second']);
  expect(differing(before, await device.runs())).toEqual(['vault', 'web']);
});

test('a migration that fails late, or a service that crashes twice, is rolled back; one crash is forgiven', async () => {
  const device = await shopDevice();
  await device.succeed({ web: {} });
  const late = oneShot('sleep 6; echo no such column; exit 1');
  expect(await device.fail({ web: {}, migrate: late })).toMatch(/Service migrate: exited[^]*no such column/);
  const crashing = (times) => ({
    web: { command: sleeping(`echo >>/count; [ $(wc -l </count) -gt ${times} ] || { sleep 1; exit 1; }`) },
  });
  expect(await device.fail(crashing(2), { settleTime: 4 })).toMatch(/restarted 2 times/);
  await device.succeed(crashing(1), { settleTime: 4 });
});

test('--settle-time catches a crash that comes after the usual watch', async () => {
  const device = await shopDevice();
  const services = {
    web: { restart: 'no', ports: ['8080'], network_mode: 'host', command: script('sleep 5; exit 1') },
  };
  await device.fail(services, { settleTime: 8 });
  await device.succeed(services);
});

test('a health check whose first run comes after the time limit is waited for, and the build warns of it', async () => {
  const device = await shopDevice();
  const release = (test) =>
    buildShop({ web: { healthcheck: { test: check(test), interval: '6s' } } }, { healthTimeout: 2 });
  const healthy = await release('true');
  expect(healthy.warnings).toEqual([expect.stringMatching(/health check of web runs every 6s/)]);
  await device.expectStatus(0, healthy);
  await device.expectStatus(1, await release('false'));
});

test("a failing container's log has no control characters, and is bounded", async () => {
  const device = await shopDevice();
  const command = script(
    `yes "$(seq -s. 2000)" | head -n 2000; printf 'a\\033[31mred\\033[0m\\007\\000\\377\\302\\233\\rend\\n'; exit 1`,
  );
  const services = Object.fromEntries(
    Array.from({ length: 12 }, (_, index) => [`web${index}`, { ...CRASHES, command }]),
  );
  const run = await device.unpack(await buildShop(services));
  const { status, bytes } = await run('ArtifactInstall');
  const text = new TextDecoder('utf8', { fatal: true }).decode(bytes);
  expect([status, text]).toEqual([1, expect.stringMatching(/ared.end[^]*did not become healthy/)]);
  expect(text.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  expect(bytes.length).toBeLessThan(160_000);
});
