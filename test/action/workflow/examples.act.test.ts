import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createCaller, pullRequestEvent } from '../../support/act/caller.ts';
import { programLayer } from '../../support/application.ts';
import { imageOf, writeImageArchive } from '../../support/images.ts';
import { createKeys } from '../../support/keys.ts';
import { scratchFolder } from '../../support/scratch.ts';

const FOLDER = 'examples/workflows';
const running = (device) => device.provides.artifact_name;
const assetNames = ({ assets }) => assets.map(({ name }) => name).filter((name) => name.endsWith('.mender'));

/** A test for each example, which is run as it stands. */
const TESTS = {
  async 'branch-builds.yml'(example, caller) {
    const device = caller.addDevice('bench');
    // act's jobs have no engine, so a script stands in for the one step that builds the image.
    const programs = scratchFolder({ docker: '#!/bin/sh\n[ "$1" != save ] || cp "$(dirname "$0")/image.tar" "$3"\n' });
    chmodSync(join(programs, 'docker'), 0o755);
    for (const revision of [100, 101]) {
      const image = imageOf([programLayer('web', revision)], { platform: 'linux/arm64' });
      await writeImageArchive(join(programs, 'image.tar'), image);
      await caller.run(example, caller.push(), { programs, runners: ['ubuntu-latest', 'ubuntu-24.04-arm'] });
    }
    expect([running(device), caller.registry.requests]).toEqual([expect.stringMatching(/-from-0\.0\.0\+/), []]);
  },

  async 'nightly.yml'(example, caller) {
    const device = caller.addDevice('nightly');
    const ref = caller.push();
    await caller.run(example, ref, { event: 'schedule' });
    const tag = caller.remote.git('tag');
    expect(tag).toMatch(/^\d{4}\.\d\d\.\d\d-\d\d$/);
    await expect.poll(() => running(device)).toContain(tag);

    const { jobs } = await caller.run(example, ref, { event: 'schedule' });
    expect([caller.remote.git('tag'), jobs]).toEqual([tag, expect.not.arrayContaining(['build success'])]);
  },

  async 'pull-requests.yml'(example, caller) {
    caller.push('v1.0.0');
    caller.push();
    await caller.run(example, 'refs/pull/7/merge', { ...pullRequestEvent(caller.github), secrets: {} });
    expect(caller.github.comments).toMatchObject([{ body: expect.stringContaining('web/program') }]);
  },

  async 'rollout-over-days.yml'(example, caller) {
    const devices = [1, 2, 3].map(() => caller.addDevice('production'));
    const countUpdated = () => devices.filter((device) => running(device) === 'shop-1.0.0').length;
    await caller.run(example, caller.push(), { event: 'schedule' });
    await caller.run(example, caller.push('v1.0.0'));
    await expect.poll(countUpdated).toBe(1);
    await caller.run(example, 'refs/heads/main', { event: 'schedule' });
    expect(caller.mender.deployments).toHaveLength(1);
    await caller.run(example.replace('24h', '1s'), 'refs/heads/main', { event: 'schedule' });
    await expect.poll(countUpdated).toBe(3);
  },

  async 'several-platforms.yml'(example, caller) {
    const devices = ['raspberrypi5', 'beaglebone'].map((type) => caller.addDevice('production', type));
    await caller.run(example, caller.push('v1.0.0'));
    await expect.poll(() => devices.map(running)).toEqual(Array(2).fill(expect.stringMatching(/-app-1\.0\.0$/)));
    expect(caller.github.releases.map((release) => assetNames(release).sort())).toEqual([
      [expect.stringMatching(/1\.0\.0-linux-arm-v7\.mender$/), expect.stringMatching(/1\.0\.0-linux-arm64\.mender$/)],
    ]);
  },

  async 'tagged-releases.yml'(example, caller) {
    const devices = [1, 2, 3].map(() => caller.addDevice('production'));
    const secrets = { MENDER_PAT: caller.mender.token, MENDER_SIGNING_KEY: createKeys().pem };
    for (const tag of ['v1.0.0', 'v1.1.0']) await caller.run(example, caller.push(tag), { secrets });
    expect(devices.map(running)).toEqual(Array(3).fill(expect.stringMatching(/1\.1\.0-from-1\.0\.0$/)));
    expect(caller.mender.deployments.map((deployment) => deployment.devices.length)).toEqual([1, 2, 1, 2]);
    expect(caller.mender.artifacts.map(({ signed }) => signed)).toEqual([true, true, true]);
    expect(caller.github.releases.map((release) => assetNames(release).length)).toEqual([1, 2]);
  },
};

test.each(readdirSync(FOLDER))('%s does what it says', async (name) => {
  await TESTS[name](readFileSync(join(FOLDER, name), 'utf8'), await createCaller());
});
