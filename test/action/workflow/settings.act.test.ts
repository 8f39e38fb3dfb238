import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { stringify } from 'yaml';
import { SETTINGS } from '../../../src/cli/configured-defaults.ts';
import { sha256 } from '../../../src/io/hash.ts';
import { APPLICATION, createCaller, workflowOf } from '../../support/act/caller.ts';
import { runAction } from '../../support/action.ts';
import { composeFile, deltaship } from '../../support/application.ts';
import { toArguments } from '../../support/inputs.ts';
import { createKeys } from '../../support/keys.ts';
import { startMenderServer } from '../../support/mender/server.ts';
import { addRemote, createRepository } from '../../support/repository.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { startTlsGateway } from '../../support/tls-gateway.ts';

const joinLists = (inputs) =>
  Object.fromEntries(Object.entries(inputs).map(([name, value]) => [name, [value].flat().join('\n')]));

test('flags, inputs, workflow inputs and deltaship.yaml give the same artifacts and the same rollout', async () => {
  const caller = await createCaller();
  const { root } = caller.repository;
  caller.push('web/v1.0.0');
  const image = `${caller.registry.host}/web:1`;
  const extra = composeFile({ tool: { image, profiles: ['debug'], volumes: ['./site:/site:ro'] } });
  caller.push('web/v1.1.0', { 'app/extra.yaml': extra, 'app/site/page': 'a', 'app/site/draft': 'b' });
  const settings = {
    ...APPLICATION,
    ...{ 'device-type': ['raspberrypi4', 'raspberrypi5'], module: 'deltaship', compression: 'none' },
    ...{ 'software-filesystem': 'data-partition', 'health-timeout': '3m', 'settle-time': '9s', 'lock-timeout': '1h' },
    ...{ override: 'app/extra.yaml', profile: 'debug', exclude: 'app/site/draft', 'service-image': `web ${image}` },
    ...{ release: 'true', tag: 'web/v1.1.0', 'tag-prefix': 'web/', key: createKeys('rsa').key },
    ...{ 'artifact-filename': 'update.mender', 'release-notes': 'Faster.', 'release-tag': ['a', 'b'] },
    ...{ 'device-group': 'fleet', filter: 'site=oslo', waves: '1', 'max-failures': '1', 'wave-pause': '0.1s' },
  };
  const poll = { DELTASHIP_POLL_MS: '20', MENDER_HOST: '' };
  const forms = {
    flags: (inputs, env) => deltaship(toArguments(inputs, Object.values(SETTINGS)), { cwd: root, env }),
    inputs: (inputs, env) => runAction(root, joinLists(inputs), env),
    workflow: (inputs, { MENDER_PAT }) =>
      caller.attempt(workflowOf(joinLists(inputs)), 'refs/heads/main', { secrets: { MENDER_PAT }, env: poll }),
    file(inputs, env) {
      const moved = Object.entries(inputs).map(([name, value]) => [
        name,
        /^app\//.test(value) ? join(root, value) : value,
      ]);
      const folder = scratchFolder({ 'deltaship.yaml': stringify({ ship: Object.fromEntries(moved) }) });
      return deltaship(['ship'], { cwd: folder, env });
    },
  };

  const results = [];
  for (const run of Object.values(forms)) {
    const mender = await startMenderServer();
    onTestFinished(() => mender.stop());
    for (const [id, site] of ['oslo', 'oslo', 'oslo', 'bergen'].entries())
      mender.addDevice({ id: `${id}`, group: 'fleet', deviceType: 'raspberrypi5', attributes: { site } });
    mender.keepDevicesPolling();
    const outputDir = scratchFolder();
    const own = { 'mender-host': mender.url, 'output-dir': outputDir, 'cache-dir': scratchFolder() };
    const { status, log, stdout, stderr } = await run({ ...settings, ...own }, { ...poll, MENDER_PAT: mender.token });
    expect(status, log ?? stdout + stderr).toBe(0);
    results.push({
      file: sha256(readFileSync(join(outputDir, 'update.mender'))),
      waves: mender.deployments.map(({ artifact, devices }) => [artifact, devices.length]),
      described: mender.requests.filter(({ method }) => /PUT|PATCH/.test(method)).map(({ body }) => body),
    });
  }
  expect(results[0]).toMatchObject({ waves: [1, 2].map((size) => ['shop-1.1.0', size]), described: { length: 2 } });
  expect(results).toEqual(Array(4).fill(results[0]));
});

test('a private server is reached from runners of our own, with a submodule checked out', async () => {
  const caller = await createCaller();
  const device = caller.addDevice('production');
  const gateway = await startTlsGateway(caller.mender.url);
  const certificates = createRepository();
  certificates.commit({ 'ca.pem': readFileSync(gateway.certificate, 'utf8') });
  caller.repository.git('-c', 'protocol.file.allow=always', 'submodule', 'add', addRemote(certificates).path, 'trust');
  const inputs = {
    ...APPLICATION,
    ...{ 'mender-host': gateway.host, 'device-group': 'production', 'wait-for-deploy': true },
    ...{ submodules: true, lfs: true },
  };
  const runners = { runners: ['factory', 'reader'] };
  const fromFile = { ...inputs, 'runs-on': 'factory', 'ca-cert': 'trust/ca.pem' };
  expect((await caller.run(workflowOf(fromFile), caller.push('v1.0.0'), runners)).log).toContain('with lfs true');
  const fromText = {
    ...inputs,
    'runs-on': '["factory", "linux"]',
    'ca-cert': readFileSync(gateway.certificate, 'utf8'),
  };
  await caller.run(workflowOf(fromText), caller.push('v1.1.0'), runners);
  expect(device.installed).toEqual(['shop-1.0.0', 'shop-1.1.0-from-1.0.0']);
});
