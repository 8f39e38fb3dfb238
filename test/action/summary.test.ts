import { randomUUID } from 'node:crypto';
import { symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ACTION_COMMANDS } from '../../src/action/interface.ts';
import { formatJobSummary } from '../../src/action/summary.ts';
import { formatBytes } from '../../src/core/wording.ts';
import { DeltashipError, deploy, rollback } from '../../src/index.ts';
import { runAction } from '../support/action.ts';
import { CLI } from '../support/application.ts';
import { testContext } from '../support/context.ts';
import { createFleet } from '../support/fleet.ts';
import { createKeys } from '../support/keys.ts';
import { attempt } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

const unescapeHtml = (html) => html.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
const headlineOf = (summary) => /^<h3>(.*)<\/h3>/.exec(summary)[1];
const commandOf = (summary) => unescapeHtml(/<pre><code>(deltaship .*?)<\/code>/.exec(summary)?.[1] ?? '');
const devicesOf = (summary) => {
  const rows = /<th>Outcome<\/th>.*/.exec(summary)?.[0].matchAll(/<td>(.*?)<\/td><td>(\d+)<\/td>/g) ?? [];
  return Object.fromEntries([...rows].map(([, outcome, devices]) => [outcome, Number(devices)]));
};
const format = (name, result, error, options, env = {}) =>
  formatJobSummary(
    ACTION_COMMANDS.find((command) => command.name === name),
    result,
    error,
    { options, env, redact: (text) => text },
  );

/** A fleet with devices on 1.0.0, and a way to run a job on it and get its summary. */
async function prepare(count, settings) {
  const fleet = await createFleet();
  await fleet.release(0);
  const devices = fleet.addDevices(count, 0, settings);
  const context = () => testContext(fleet.env);
  const jobs = {
    ship: (options) => fleet.release(1, options),
    deploy: (options) => deploy(options, context()),
    rollback: (options) => rollback(options, context()),
  };
  async function summarize(name, given = {}) {
    const options = { ...(name === 'deploy' && { releaseName: 'shop-1.1.0' }), deviceGroup: 'fleet', ...given };
    const ending = await jobs[name](options).then(
      (result) => [result, undefined],
      (error) => [error.result, error],
    );
    return format(name, ...ending, options, fleet.env);
  }
  const versions = (list = devices) => list.map(({ provides }) => provides['rootfs-image.shop.version']);
  return { ...fleet, devices, summarize, versions };
}

/** Pastes a summary's command into a shell that knows only the token. */
async function paste(summary, { server }, env = {}) {
  const folder = scratchFolder({ 'pasted.sh': commandOf(summary) });
  symlinkSync(CLI, join(folder, 'deltaship'));
  const PATH = `${folder}:${dirname(process.execPath)}:${process.env.PATH}`;
  const options = { cwd: folder, env: { ...process.env, PATH, MENDER_PAT: server.token, ...env } };
  const { status, stderr } = await attempt('sh', ['pasted.sh'], options);
  expect(status, stderr).toBe(0);
  await server.runDevices();
  return stderr;
}

describe.each(['ship', 'deploy'])('%s', (name) => {
  const subject = name === 'ship' ? 'shop 1.1.0 for linux/amd64' : 'shop-1.1.0';
  async function start(count) {
    const fleet = await prepare(count);
    if (name === 'deploy') await fleet.release(1);
    const size = (artifact) => fleet.server.artifacts.find((each) => each.name === artifact).size;
    const sizes = (devices) => ['shop-1.1.0-from-1.0.0', 'shop-1.1.0'].map((each) => formatBytes(devices * size(each)));
    return { ...fleet, sizes };
  }

  test('a success has the outcome, devices, bytes, links and the way back, in that order', async () => {
    const fleet = await start(3);
    fleet.addDevices(1, 0, { deviceType: 'other' });
    fleet.server.keepDevicesPolling();
    const summary = await fleet.summarize(name, { waitForDeploy: true });
    const [sent, full] = fleet.sizes(3);
    const parts = [
      `<h3>✅ Installed on 3 devices: ${subject}</h3>`,
      '<th>Outcome</th>',
      `<strong>${sent} sent</strong>, against ${full} for a full update`,
      `<a href="${fleet.server.url}/ui/deployments?open=true&#38;id=${fleet.server.deployments[0].id}">`,
      `deltaship rollback --manifest-name shop --mender-host ${fleet.server.url} --device-group fleet<`,
    ];
    const places = parts.map((part) => summary.indexOf(part));
    expect(places, summary).toEqual(places.filter((place) => place >= 0).sort((a, b) => a - b));
    expect(devicesOf(summary)).toEqual({ Succeeded: 3, 'Left out, as each is of type other': 1 });

    const again = await fleet.summarize(name, { waitForDeploy: true });
    expect(headlineOf(again)).toMatch(/^✅ Nothing to (do|deploy): /);
    expect([devicesOf(again)['Had it already'], commandOf(again)]).toEqual([3, '']);
  });

  test('a failure counts the devices that got nothing, and shows the log', async () => {
    const fleet = await start(4);
    fleet.server.keepDevicesPolling({ install: () => Promise.reject(new Error('no space left')) });
    const summary = await fleet.summarize(name, { waves: '1' });
    expect(headlineOf(summary)).toBe(`❌ Failed on 1 device: ${subject}`);
    expect(devicesOf(summary)).toEqual({ Failed: 1, 'Not sent': 3 });
    expect(summary).toMatch(/DEPLOYMENT_FAILED[^]*deltaship rollback --[^]*no space left/);
  });

  test('a job that does not wait, or times out, claims no success', async () => {
    const fleet = await start(2);
    const summary = await fleet.summarize(name);
    expect(headlineOf(summary)).toBe(`⏳ Sent to 2 devices, not waited for: ${subject}`);
    expect(devicesOf(summary)).toEqual({ 'Sent, not started': 2 });
    expect(summary).toContain(`${fleet.sizes(2)[0]} to send</strong>, against ${fleet.sizes(2)[1]}`);
    const late = await fleet.summarize(name, { waitForDeploy: true, deployTimeout: 0 });
    expect(headlineOf(late)).toBe(`❌ Timed out on 2 devices: ${subject}`);
  });

  test('with one wave a run, each device counts once', async () => {
    const fleet = await start(3);
    const turn = async () => {
      const summary = await fleet.summarize(name, { waves: '1', oneWave: true });
      return [headlineOf(summary).split(':')[0], devicesOf(summary)];
    };
    expect(await turn()).toEqual(['⏳ Rolling out, 0 of 3 devices done', { 'Sent, not started': 1, 'Not sent': 2 }]);
    expect((await turn())[0]).toBe('⏳ Waiting, 0 of 3 devices done');
    await fleet.server.runDevices();
    expect(await turn()).toEqual(['⏳ Rolling out, 1 of 3 devices done', { Succeeded: 1, 'Sent, not started': 2 }]);
    await fleet.server.runDevices();
    expect(await turn()).toEqual(['✅ Installed on 3 devices', { Succeeded: 3 }]);
  });

  test('a dry run says what it would do', async () => {
    const summary = await (await start(2)).summarize(name, { dryRun: true });
    expect([headlineOf(summary), commandOf(summary)]).toEqual([`🔍 Dry run, nothing changed: ${subject}`, '']);
    expect(summary).toMatch(/Would .*<td>shop-1\.1\.0-from-1\.0\.0<\/td><td>2<\/td>/);
  });
});

test.each([
  [{ deviceGroup: undefined, upload: false }, 'Built, not uploaded'],
  [{ deviceGroup: undefined }, 'Uploaded, not deployed'],
  [{ deploy: false }, 'Uploaded, not deployed'],
])('a job that only builds has no way back: %j', async (options, phrase) => {
  const summary = await (await prepare(1)).summarize('ship', options);
  expect([headlineOf(summary), commandOf(summary)]).toEqual([`✅ ${phrase}: shop 1.1.0 for linux/amd64`, '']);
  expect(summary).toContain('<td>shop-1.1.0</td><td>any device</td>');
});

test('a rollback says what it aborted and sent, and how to send the release again', async () => {
  const fleet = await prepare(2);
  await fleet.summarize('ship');
  const aborted = await fleet.summarize('rollback');
  expect(headlineOf(aborted)).toBe('✅ Aborted 1 deployment, no device had to go back: rollback of shop-1.1.0');
  expect(aborted).toContain(`id=${fleet.server.deployments[0].id}"`);

  await fleet.summarize('deploy');
  await fleet.server.runDevices();
  const sent = await fleet.summarize('rollback');
  expect(headlineOf(sent)).toBe('⏳ Sent to 2 devices, not waited for: rollback of shop-1.1.0');
  expect(sent).toMatch(/ kB to send<\/strong>, against 2\d\d\.\d kB/);
  await fleet.server.runDevices();
  expect(headlineOf(await fleet.summarize('rollback'))).toBe('✅ Nothing to do: rollback of shop-1.1.0');
  await paste(sent, fleet);
  expect(fleet.versions()).toEqual(['1.1.0', '1.1.0']);
});

test('a rollback that strands a device fails, and counts it', async () => {
  const fleet = await prepare(2);
  fleet.addDevices(1, undefined);
  fleet.server.keepDevicesPolling();
  expect(await fleet.summarize('ship', { waitForDeploy: true })).toContain('For 1 device, no earlier release is known');
  const summary = await fleet.summarize('rollback', { waitForDeploy: true });
  expect(headlineOf(summary)).toBe('❌ Failed: rollback of shop-1.1.0');
  expect(devicesOf(summary)).toEqual({ Succeeded: 2, 'Cannot go back, as no earlier release of theirs is known': 1 });
});

describe('the command that rolls back', () => {
  const SITE = `it's "$HOME" \`id\` & <b>; *`;

  test("from the action's summary undoes its application, on its target alone, with a signed delta", async () => {
    const fleet = await createFleet();
    const signing = { MENDER_SIGNING_KEY: createKeys('rsa', 'pkcs8').pem };
    await fleet.release(0, {}, testContext({ ...fleet.env, ...signing }));
    const meant = fleet.addDevices(2, 0, { attributes: { site: SITE } });
    const other = fleet.addDevices(1, 0, { attributes: { site: 'oslo' } });
    const { serviceFiles } = await fleet.optionsFor(1);
    const inputs = {
      'manifest-file': 'compose.yaml',
      'manifest-name': 'shop',
      'device-type': 'pi',
      platform: 'linux/amd64',
      'service-files': `web ${serviceFiles.web}`,
      'output-dir': scratchFolder(),
      'mender-host': `${fleet.server.url}/`,
      'mender-pat': fleet.server.token,
      'signing-key': signing.MENDER_SIGNING_KEY,
      'device-group': 'fleet',
      filter: `site=${SITE}`,
    };
    const { summary } = await runAction(fleet.app.root, inputs, { GITHUB_REF_TYPE: 'tag', GITHUB_REF_NAME: 'v1.1.0' });
    await deploy({ releaseName: 'shop-1.1.0', devices: [other[0].id] }, testContext(fleet.env));
    await fleet.server.runDevices();
    await fleet.release(2, { manifestName: 'till', deviceGroup: 'fleet' });
    await fleet.server.runDevices();

    expect(summary).toContain('It needs MENDER_PAT and MENDER_SIGNING_KEY');
    expect(summary).not.toContain(fleet.server.token);
    const log = await paste(summary, fleet, signing);
    const lastInstalls = [...meant, ...other].map(({ installed }) => installed.at(-1));
    expect(lastInstalls, log).toEqual(['shop-1.0.0-from-1.1.0', 'shop-1.0.0-from-1.1.0', 'till-1.2.0']);
  });

  test.each([
    ['all devices', { allDevices: true }, 2],
    ['a list of devices', { devices: ['device-00000'] }, 1],
    ['a filter that updated devices no longer meet', { filters: ['rootfs-image.shop.version=1.0.0'] }, 2],
  ])('works for %s', async (_, target, updated) => {
    const fleet = await prepare(2);
    const summary = await fleet.summarize('ship', { deviceGroup: undefined, ...target });
    await fleet.server.runDevices();
    expect(fleet.versions().filter((version) => version === '1.1.0')).toHaveLength(updated);
    await paste(summary, fleet);
    expect(fleet.versions()).toEqual(['1.0.0', '1.0.0']);
  });

  const SENT = { release: 'shop-1.1.0', application: 'shop', deployments: [{ id: 'd', artifact: 'a', devices: 1 }] };

  test('keeps the settings that a delta back needs', () => {
    const options = { deviceGroup: '-x', caCert: 'my ca.pem', key: '~key', compression: 'xz', legacyDocker: true };
    expect(commandOf(format('deploy', SENT, undefined, options, { MENDER_HOST: 'mender.example.com' }))).toBe(
      "deltaship rollback --manifest-name shop --mender-host https://mender.example.com --ca-cert 'my ca.pem' --device-group=-x --key '~key' --compression xz --legacy-docker",
    );
  });

  test.each([
    ['a newer release', SENT, new DeltashipError('ROLLOUT_SUPERSEDED', 'Stopped.', ''), 'would undo that one'],
    ["another tool's release", { ...SENT, application: undefined }, undefined, 'Deploy the earlier release'],
  ])('is not offered for %s', (_, result, error, advice) => {
    const summary = format('deploy', result, error, { deviceGroup: 'fleet' });
    expect([commandOf(summary), summary]).toEqual(['', expect.stringContaining(advice)]);
  });
});

test('a rollout to 10,000 devices that are named one by one fits, with its whole command', async () => {
  const fleet = await prepare(0);
  const devices = Array.from({ length: 10_000 }, () => fleet.addDevices(1, 0, { id: randomUUID() })[0].id);
  const summary = await fleet.summarize('ship', { deviceGroup: undefined, devices: [devices.join(',')] });
  expect(Buffer.byteLength(summary)).toBeLessThan(1 << 20);
  expect(devicesOf(summary)).toEqual({ 'Sent, not started': 10_000 });
  await paste(summary, fleet);
  expect([...fleet.server.devices.values()].flatMap(({ installed }) => installed)).toEqual([]);
});

test('thousands of deployments and long logs leave the outcome and the command in place', () => {
  const logs = Array(5).fill({ device: 'device', lines: Array(40).fill('<'.repeat(1000)) });
  const deployments = Array.from({ length: 10_000 }, () => ({ id: randomUUID(), artifact: 'a', devices: 1 }));
  const outcome = { deployments: deployments.slice(0, 10).map((each) => ({ ...each, logs })) };
  const tally = { devices: { failed: 10_000 }, traffic: [] };
  const result = { release: 'shop-1.1.0', application: 'shop', deployments, outcome, tally };
  const error = new DeltashipError('DEPLOYMENT_FAILED', '<'.repeat(2_000_000), '');
  const summary = format('deploy', result, error, { deviceGroup: 'fleet' });
  expect(Buffer.byteLength(summary)).toBeLessThan(1 << 20);
  expect(summary).toMatch(/^<h3>❌ Failed on 10000 devices[^]*and 9900 more[^]*deltaship rollback[^]*are left out/);
});

test('a secret is hidden even if it has characters that HTML escapes', async () => {
  const inputs = {
    command: 'deploy',
    'release-name': 'x',
    'device-group': 'g',
    'mender-pat': 'a&b<c>',
    waves: 'a&b<c>',
  };
  const { summary } = await runAction(scratchFolder(), inputs);
  expect(unescapeHtml(summary)).toMatch(/^<h3>❌ Failed: deltaship deploy<[^]*cannot hold "\*\*\*"/);
});
