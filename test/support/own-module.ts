import { expect } from 'vitest';
import { composeFile, createApplication, programLayer, runnableImage } from './application.ts';
import { layerOf } from './images.ts';
import { deviceWithModules, diffIdsByService, expectInstall } from './installer.ts';
import { seededBytes } from './random.ts';

export const PROJECT = '/data/deltaship/apps/shop/project';
const SMALL = 12_000;

export const ownApplication = (...flags) => createApplication('--module', 'deltaship', ...flags);

/** Two services whose files, from one revision to the next, change and move between layers and between the two. */
function shiftingImages(revision) {
  const moving = { 'lib/moving': seededBytes('moving', 300_000) };
  const [here, there] = revision % 2 ? [moving, {}] : [{}, moving];
  const shared = programLayer('shared', revision >> 1);
  const webLayers = [shared, programLayer('web', revision), layerOf({ ...here, side: 'web' })];
  return {
    web: runnableImage(revision % 3 ? webLayers : webLayers.reverse()),
    job: runnableImage([shared, layerOf({ ...there, side: 'job' })]),
  };
}

export async function expectChain(device, length, ...flags) {
  const app = ownApplication(...flags);
  for (let revision = 0; revision <= length; revision++) {
    const { delta, full } = await app.release(`1.${revision}.0`, shiftingImages(revision));
    if (revision > 0) expect(delta.bytes).toBeLessThan(SMALL);
    await expectInstall(device, delta ?? full, shiftingImages(revision));
    expect(await device.inService('web', 'cat', '/web/revision')).toBe(String(revision));
  }
  expect((await device.sh('docker images -q | sort -u')).split('\n')).toHaveLength(2);
}

/** Leaves the module only BusyBox's shell and tools, and the programs that it is said to need. */
export function useBusyBox(device) {
  return device.sh(`mkdir /opt/bin && for tool in $(busybox --list); do ln -s /usr/bin/busybox "/opt/bin/$tool"; done
    for tool in docker jq; do ln -s "$(command -v $tool)" /opt/bin/; done
    cd /usr/share/mender/modules/v3 && mv deltaship /opt/
    printf '#!/bin/sh\\nPATH=/opt/bin exec /opt/bin/sh /opt/deltaship "$@"\\n' >deltaship && chmod +x deltaship`);
}

export const statefulImages = (revision) => ({ web: runnableImage([programLayer('web', revision)]) });

/** A service with a volume and a mounted file. `settings` are added to it. */
export function statefulFiles(revision, settings = {}) {
  const web = { image: 'shop/web', volumes: ['data:/data', './app.conf:/app.conf:ro'], ...settings };
  return { 'compose.yaml': composeFile({ web }, 'volumes:\n  data:\n'), 'app.conf': `conf ${revision}` };
}

/** A device that runs revision 0 of that service, and has written to its volume. */
export async function statefulDevice(options) {
  const app = ownApplication('--health-timeout', '6s');
  const device = await deviceWithModules(options);
  const { full } = await app.release('1.0.0', statefulImages(0), { files: statefulFiles(0) });
  await expectInstall(device, full, statefulImages(0));
  await device.inService('web', 'sh', '-c', 'echo precious >/data/file');
  /** Builds revision `revision` as an update from 1.0.0. */
  const update = (revision, settings) =>
    app.release(`1.${revision}.0`, statefulImages(revision), {
      files: statefulFiles(revision, settings),
      flags: ['--previous-version', '1.0.0'],
    });
  return { device, update };
}

export async function expectWhole(device, revision) {
  expect(await device.running()).toEqual(diffIdsByService(statefulImages(revision)));
  expect(await device.inService('web', 'cat', '/data/file', '/app.conf')).toBe(`precious\nconf ${revision}`);
  expect((await device.sh('docker ps -aq')).split('\n')).toHaveLength(1);
}
