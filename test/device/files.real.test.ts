import { describe, expect, inject, test } from 'vitest';
import { PROJECT, useBusyBox } from '../support/own-module.ts';
import { APP, buildShop, CRASHES, differing, script, shopDevice } from '../support/shop.ts';

const mounting = (...volumes) => ({ web: { volumes } });
/** The places in which the log says that files are kept, by their paths in the project. The client may join lines with "\n". */
const keptFiles = (output) =>
  Object.fromEntries(
    [...output.matchAll(/deltaship: ([^:\n]+?) was written on this device, and is kept as (.+?)\.(?:"|\\n)/g)].map(
      (match) => match.slice(1),
    ),
  );
const LISTING = `cd ${PROJECT}; find . -printf '%p %y %m %U %l\\n' | sort; find . -type f | sort | xargs -d '\\n' sha256sum`;

describe.each(['GNU', 'BusyBox'])("with %s's tools", (tools) => {
  async function boot() {
    const device = await shopDevice();
    if (tools === 'BusyBox') await useBusyBox(device);
    return device;
  }

  test('what the application wrote to shipped files is kept, and the log says where', async () => {
    const device = await boot();
    const services = mounting('./data:/data');
    const odd = "data/it's -a $name";
    const first = {
      'data/changed': 'one',
      'data/dropped': 'one',
      'data/plain': 'one',
      'data/same': 'one',
      [odd]: 'one',
    };
    await device.succeed(services, { files: { ...first, 'data/gone/plain': 'one', 'data/becomes-file/old': 'one' } });
    await device.inService(
      'web',
      'sh',
      '-c',
      'cd /data; for name in changed dropped same it* new becomes-file/own; do echo written >"$name"; done',
    );
    const second = {
      'data/changed': 'two',
      'data/plain': 'two',
      'data/same': 'one',
      [odd]: 'two',
      'data/new': 'two',
      'data/becomes-file': 'two',
    };
    const before = await device.sh(LISTING);
    await device.fail({ web: { ...services.web, ...CRASHES } }, { files: second });
    expect(await device.sh(LISTING)).toBe(before);
    expect(await device.sh(`ls ${APP}`)).not.toMatch(/displaced|reserve/);

    const kept = keptFiles(await device.succeed(services, { files: second }));
    expect(Object.keys(kept).sort()).toEqual([
      'data/becomes-file/own',
      'data/changed',
      'data/dropped',
      odd,
      'data/new',
    ]);
    for (const place of Object.values(kept)) expect(await device.sh('cat "$1"', place)).toBe('written');
    expect(await device.sh(`find ${APP}/displaced -type f | wc -l`)).toBe('5');
    expect(await device.inService('web', 'sh', '-c', 'cd /data; grep . *')).toBe(
      "becomes-file:two\nchanged:two\nit's -a $name:two\nnew:two\nplain:two\nsame:written",
    );
  });

  test("a file's mode and owner are kept, whatever the client's umask, and a changed file has a new time", async () => {
    const device = await boot();
    const services = { web: { user: '1000', volumes: ['./site:/site:ro', './keys:/keys:ro'] } };
    const release = (text, more) => ({
      files: {
        'keys/private': text,
        'keys/tightened': text,
        'keys/owned': text,
        'site/page': text,
        'site/same': 'same',
        ...more,
      },
      modes: { 'keys/private': 0o600, 'keys/tightened': 0o600, keys: 0o700 },
    });
    await device.succeed(services, release('one'));
    await device.sh(
      `cd ${PROJECT}; chmod 400 keys/tightened; chown 1000:1000 keys/owned; chmod 440 keys/owned; touch -d 2001-01-01 site/*`,
    );
    await device.put(
      (await buildShop(services, release('two', { 'site/new/deep/page': 'two' }))).path,
      '/data/next.mender',
    );
    await device.sh('umask 027; mender install /data/next.mender; mender commit');
    expect(await device.sh(`cd ${PROJECT}; stat -c '%n %a %u' keys keys/*`)).toBe(
      'keys 700 0\nkeys/owned 440 1000\nkeys/private 600 0\nkeys/tightened 400 0',
    );
    expect(await device.inService('web', 'cat', '/site/new/deep/page')).toBe('two');
    expect(await device.sh(`cd ${PROJECT}/site; find page same -mmin -10`)).toBe('page');
  });

  test('5,000 mounted files take a few programs, and no container sees a mix of two releases', async () => {
    const device = await boot();
    const files = (text) =>
      Object.fromEntries(Array.from({ length: 5000 }, (_, index) => [`site/${index % 50}/${index}`, `${text}\n`]));
    const command = script('while :; do cat /site/0/0 /site/9/4959 /site/0/0 | uniq | xargs; usleep 100000; done');
    const services = { web: { volumes: ['./site:/site:ro'], command } };
    await device.succeed(services, { files: files('one') });
    const run = await device.unpack(await buildShop(services, { files: files('two') }));
    await device.sh(
      'docker rename shop-web-1 watched; mkdir /opt/count; for name in mv cp rm; do printf \'#!/bin/sh\\necho >>/run/calls; exec /usr/bin/busybox %s "$@"\\n\' $name >/opt/count/$name; done; chmod +x /opt/count/*',
    );
    await device.sh(
      "mkdir -p /opt/bin; cp --remove-destination /opt/count/* /opt/bin/; echo 'PATH=/opt/count:$PATH' >>/etc/mender/deltaship.conf",
    );
    expect(await run('ArtifactInstall', 'ArtifactCommit', 'Cleanup')).toMatchObject({ status: 0 });
    expect(Number(await device.sh('wc -l </run/calls'))).toSatisfy((calls) => calls > 50 && calls < 300);
    expect(await device.sh('docker logs watched | uniq')).toBe('one\ntwo');
    expect(await device.sh(`cd ${PROJECT}; find site -type f | xargs cat | uniq -c | xargs`)).toBe('5000 two');
  });
});

test('a rollback puts back what stood in the way, and keeps what the failed release wrote', async () => {
  const device = await shopDevice();
  await device.succeed({ web: {} });
  await device.sh(`echo mine | tee ${PROJECT}/many ${PROJECT}/app.conf`);
  const before = await device.sh(LISTING);
  // Over 128 KiB of paths, which is more than one argument can hold.
  const many = Object.fromEntries(
    Array.from({ length: 600 }, (_, index) => [`many/${String(index).padEnd(240, 'x')}`, '']),
  );
  const command = script('echo theirs >/app.conf; echo theirs >/many/own; exit 1');
  const web = { ...CRASHES, command, volumes: ['./many:/many', './app.conf:/app.conf', './absent/folder:/absent'] };
  const output = await device.fail({ web }, { files: { ...many, 'app.conf': 'ours' } });
  expect(await device.sh(LISTING)).toBe(before);
  const kept = keptFiles(output.slice(output.indexOf('Going back')));
  expect(await device.sh('cat "$1" "$2/own"', kept['app.conf'], kept.many)).toBe('theirs\ntheirs');
});

test('a mounted file that was deleted comes back, and only a service that mounts it by name restarts', async () => {
  const device = await shopDevice();
  const services = { byName: { volumes: ['./a.conf:/a.conf'] }, inFolder: { volumes: ['./data:/data'] } };
  const files = { 'a.conf': 'a', 'data/seed': 'seed', 'data/other': '' };
  await device.succeed(services, { files });
  const before = await device.runs();
  await device.sh(`rm ${PROJECT}/a.conf ${PROJECT}/data/seed`);
  await device.succeed(services, { files });
  expect(differing(before, await device.runs())).toEqual(['byName']);
  expect(await device.inService('inFolder', 'cat', '/data/seed')).toBe('seed');
});

test.each(inject('suites'))("Compose in the project's folder acts on the application (%s)", async (suite) => {
  const device = await shopDevice({ suite });
  const services = { db: {}, web: { depends_on: ['db'], environment: ['WORD=${WORD}'] } };
  await device.succeed(services, { files: { '.env': 'WORD=one' } });
  await device.succeed({ ...services, web: { ...services.web, revision: 1 } }, { files: { '.env': 'WORD=two' } });
  const before = await device.runs();
  expect((await device.sh(`cd ${PROJECT}; docker-compose ps -q`)).split('\n')).toHaveLength(2);
  await device.sh(`cd ${PROJECT}; docker-compose up --detach`);
  expect(await device.runs()).toEqual(before);
  expect(await device.sh('docker ps -aq | wc -l')).toBe('2');
});
