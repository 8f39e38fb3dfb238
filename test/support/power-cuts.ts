import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inspect, writeRemoval } from '../../src/index.ts';
import { programLayer } from './application.ts';
import { omit, takeSnapshot, WIPE } from './device-snapshot.ts';
import { PROJECT } from './own-module.ts';
import { seededBytes } from './random.ts';
import { scratchFolder } from './scratch.ts';
import { APP, after, buildShop, MODULE, oneShot, onNetworks, shopDevice } from './shop.ts';

/**
 * Wraps the programs by which the module changes anything. The one whose turn it is stops the module, either before it
 * runs or a moment after it starts, and the test then cuts the power.
 */
const TRIPWIRE = `mkdir /opt/trip && cat >/opt/trip/wire <<'END'
#!/bin/sh
program=/usr/bin/\${0##*/}
case "\${0##*/} $*" in
  rm*/run/deltaship* | rm*/note/staged* | rm*/tmp/work*) exec "$program" "$@" ;;
  mv\\ * | rm\\ * | rmdir\\ * | flock\\ * | 'docker compose '*' up '*) ;;
  'docker '[nv]*' rm '* | 'docker '[nv]*' create '*) ;;
  'docker load'* | 'docker create'* | 'docker st'* | 'docker rm'* | 'docker rename'* | 'docker update'*) ;;
  *) exec "$program" "$@" ;;
esac
echo "\${0##*/} $*" >>/run/calls
[ "$(wc -l </run/calls)" = "$TRIP" ] || exec "$program" "$@"
case $1 in load | compose) "$program" "$@" <&0 & sleep 0.2 ;; esac
touch /run/tripped && exec sleep 600
END
chmod +x /opt/trip/wire && for name in mv rm rmdir flock docker; do ln -s wire /opt/trip/$name; done`;

/** An update that needs every step: a patch, a replaced network and volume, and services and files of every fate. */
async function buildReleases(fileDelta) {
  const restart = 'unless-stopped';
  // A file delta needs a large file to patch, and one to keep as a hard link.
  const largeFiles = (revision) =>
    fileDelta && {
      'site/patched': Buffer.concat([seededBytes('patched', 50_000), Buffer.from([revision])]),
      'site/kept': seededBytes('kept', 50_000),
    };
  const release = (revision, name, files, more) =>
    buildShop(
      {
        setup: oneShot('true'),
        same: { restart },
        [name]: { restart, volumes: ['/anonymous'] },
        web: {
          restart,
          layers: [programLayer('web', revision)],
          volumes: ['data:/data', 'cache:/cache', '/anonymous', './site:/site'],
          ...onNetworks(['back']),
          ...after('setup'),
        },
      },
      {
        rest: `volumes: {data: {}, cache: {driver_opts: {type: tmpfs, device: tmpfs, o: size=${revision + 1}m}}}
networks: {back: {ipam: {config: [{subnet: 10.${revision + 1}.0.0/24}]}}}\n`,
        files: {
          'site/page': `page ${revision}`,
          'site/written': `written ${revision}`,
          ...largeFiles(revision),
          ...files,
        },
        ...more,
      },
    );
  const first = await release(0, 'old', { 'site/old/page': '' });
  const delta = { delta: true, fileDelta, full: false, bases: [first.path] };
  const update = await release(1, 'new', { 'site/new/page': '' }, delta);
  if (fileDelta) expect(JSON.parse((await inspect(update.path)).metaData.update).files.patches).toBe(1);
  const outputPath = join(scratchFolder(), 'removal.mender');
  return { first, update, removal: await writeRemoval({ manifestName: 'shop', deviceTypes: ['any'], outputPath }) };
}

const ROLL_BACK = ['ArtifactRollback', 'ArtifactFailure', 'Cleanup'];
/** For each phase: the steps before it, the step that is cut, and those that the client runs after the reboot. */
const PHASES = {
  install: [[], 'ArtifactInstall', ROLL_BACK],
  commit: [['ArtifactInstall'], 'ArtifactCommit', ROLL_BACK],
  rollback: [['ArtifactInstall'], 'ArtifactRollback', ROLL_BACK],
  'rollback after a commit': [['ArtifactInstall', 'ArtifactCommit'], 'ArtifactRollback', ROLL_BACK],
  'clean-up': [['ArtifactInstall', 'ArtifactCommit'], 'Cleanup', ['Cleanup']],
};

/** Declares a test for each pair of a phase and "update", "file delta" or "removal". */
export function testPowerCuts(cases) {
  test.each(cases)('with the power cut at each step of the %s of the %s, one release is whole', async (phase, kind) => {
    const [before, cutStep, recovery] = PHASES[phase];
    const releases = await buildReleases(kind === 'file delta');
    const change = kind === 'removal' ? releases.removal : releases.update;
    const device = await shopDevice();
    await device.sh(`echo SETTLE_SECONDS=0 >/etc/mender/deltaship.conf; ${TRIPWIRE}`);
    async function runSteps(artifact, steps) {
      const run = await device.unpack(artifact);
      expect(await run(...steps)).toMatchObject({ status: 0 });
      return run;
    }
    async function installFirst() {
      await device.sh(WIPE);
      await runSteps(releases.first, ['ArtifactInstall', 'ArtifactCommit', 'Cleanup']);
      await device.sh(`echo mine >${PROJECT}/site/written; cd /var/lib/docker/volumes
        for place in */_data; do [ "$place" = shop_cache/_data ] || echo precious >"$place/token"; done`);
    }
    async function describe() {
      const snapshot = await takeSnapshot(device);
      const tokens = Object.values(snapshot.volumes).filter(Boolean);
      const held = Object.entries(snapshot.anonymous).map(([name, volume]) => [name, snapshot.volumes[volume]]);
      const written = await device.sh(`grep -rx mine ${APP}/project ${APP}/displaced -h 2>/dev/null || :`);
      return { ...omit(snapshot, ['runs', 'volumes', 'anonymous']), tokens, held: Object.fromEntries(held), written };
    }

    const goesForward = cutStep === 'Cleanup';
    await installFirst();
    if (goesForward) await runSteps(change, [...before, cutStep]);
    const expected = await describe();
    for (let step = 1; ; step++) {
      if (goesForward) await installFirst();
      const run = await runSteps(change, before);
      const ending = await device.sh(`cd /data/tree; rm -f /run/ended /run/calls
        (TRIP=${step} PATH=/opt/trip:$PATH ${MODULE} ${cutStep} /data/tree; touch /run/ended) >/dev/null 2>&1 &
        until [ -e /run/tripped ] || [ -e /run/ended ]; do sleep 0.02; done
        if [ -e /run/tripped ]; then tail -n1 /run/calls; fi`);
      await device.cutPower();
      await device.boot();
      const { status, stdout } = await run(...recovery);
      const label = `${cutStep}, cut at ${step}: ${ending.slice(0, 80) || 'its end'}`;
      console.log(label);
      expect(status, `${label}\n${stdout}`).toBe(0);
      await expect.poll(describe, { timeout: 20_000, message: `${label}\n${stdout}` }).toEqual(expected);
      if (!ending) return expect(step).toBeGreaterThan(1);
    }
  });
}
