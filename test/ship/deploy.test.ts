import { readdirSync } from 'node:fs';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { createApplication, programLayer } from '../support/application.ts';
import { imageOf } from '../support/images.ts';
import { startMenderServer } from '../support/mender/server.ts';

const web = (revision) => ({ web: imageOf([programLayer('os'), programLayer('web', revision)]) });
const DEPLOY = ['-g', 'fleet', '--wait-for-deploy'];
let server, env, app;

beforeEach(async () => {
  server = await startMenderServer();
  env = { MENDER_HOST: server.url, MENDER_PAT: server.token, DELTASHIP_POLL_MS: '10' };
  app = createApplication();
});
afterEach(() => server.stop());

const addDevice = (id, deviceType = 'test-device') => server.addDevice({ id, group: 'fleet', deviceType });
const versionOf = (id) => server.devices.get(id).provides['rootfs-image.shop.version'];

test('the delta goes to the devices on its base, and the full artifact to the others that are behind', async () => {
  server.keepDevicesPolling();
  addDevice('old');
  await app.release('1.0.0', web(0), { flags: DEPLOY, env });
  addDevice('blank');
  addDevice('stranger', 'another-type');
  const { json, stderr } = await app.release('1.1.0', web(1), { flags: DEPLOY, env });
  expect(json.deployments).toEqual([
    { id: expect.any(String), artifact: 'shop-1.1.0-from-1.0.0', devices: 1 },
    { id: expect.any(String), artifact: 'shop-1.1.0', devices: 1 },
  ]);
  expect(server.deployments.slice(1).map(({ devices }) => devices)).toEqual([['old'], ['blank']]);
  expect(['old', 'blank', 'stranger'].map(versionOf)).toEqual(['1.1.0', '1.1.0', undefined]);
  expect(stderr).toContain('1 device left out, as each is of type another-type');

  const again = await app.ship(web(1), ['-r', ...DEPLOY], env);
  expect([again.json.deployments, server.artifacts.length, server.deployments.length]).toEqual([[], 3, 3]);
});

test('a development build has a full artifact only for a device that needs one', async () => {
  server.keepDevicesPolling();
  addDevice('bench');
  app.tag('1.0.0', web(0));
  const kinds = async (revision) => (await app.ship(web(revision), DEPLOY, env)).json.artifacts.map(({ kind }) => kind);
  expect([await kinds(0), await kinds(1)]).toEqual([['full'], ['delta']]);
});

test("a failed device fails the job, shows its log and leaves the cache's last artifact alone", async () => {
  const stop = server.keepDevicesPolling();
  addDevice('one');
  await app.release('1.0.0', web(0), { flags: DEPLOY, env });
  await stop();
  server.keepDevicesPolling({ install: () => Promise.reject(new Error('the disk is full')) });
  const failed = await app.run(web(1), DEPLOY, env);
  expect(failed).toMatchObject({ status: 1, json: { error: { code: 'DEPLOYMENT_FAILED' }, uploaded: true } });
  expect(failed.stderr).toMatch(/Device one: .*the disk is full/);
  // The colon matters, as the failed build's version starts with 1.0.0 too.
  expect((await app.ship(web(2), ['-g', 'fleet', '--dry-run'], env)).stderr).toContain('Previous version 1.0.0:');
});

test('an offline device ends the wait at the time limit', async () => {
  addDevice('offline');
  app.tag('1.0.0', web(0));
  const { json } = await app.run(web(0), [...DEPLOY, '--deploy-timeout', '0.1s'], env);
  expect(json).toMatchObject({ error: { code: 'DEPLOYMENT_TIMEOUT' }, deployments: [{ devices: 1 }] });
});

test('the same name with other content is refused, and the same content skipped', async () => {
  await app.release('1.0.0', web(0), { env });
  expect((await app.ship(web(0), ['-r'], env)).stderr).toContain('The server already has shop-1.0.0');
  expect((await app.run(web(1), ['-r'], env)).json.error.code).toBe('ARTIFACT_CONFLICT');
  expect(server.artifacts).toHaveLength(1);
});

test.each([
  ['MENDER_AUTH', [], { MENDER_PAT: 'expired-token' }],
  ['TARGET_EMPTY', ['-g', 'nobody'], {}],
])('%s comes before the build', async (code, flags, overrides) => {
  app.tag('1.0.0', web(0));
  const { json, stderr } = await app.run(web(0), flags, { ...env, ...overrides });
  expect([json.error.code, readdirSync(app.outputDir)]).toEqual([code, []]);
  expect(stderr).not.toContain(overrides.MENDER_PAT ?? server.token);
});
