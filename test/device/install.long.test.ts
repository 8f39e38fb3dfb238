import { expect, test } from 'vitest';
import { deviceWithModules } from '../support/installer.ts';
import { expectChain, expectWhole, statefulDevice, useBusyBox } from '../support/own-module.ts';

test.each([
  ['classic', false],
  ['containerd', false],
  ['classic', true],
])('ten deltas in a row run on the %s store (BusyBox: %s)', async (store, busyBox) => {
  const device = await deviceWithModules({ store });
  if (busyBox) await useBusyBox(device);
  await expectChain(device, 10);
});

const MODULE = '/usr/share/mender/modules/v3/deltaship';
const TREE = '/data/tree';

/**
 * Wraps the programs by which the module changes anything. The one whose turn it is stops the module, either before it
 * runs or a moment after it starts, and the test then cuts the power.
 */
const TRIPWIRE = `mkdir /opt/trip && cat >/opt/trip/wire <<'END'
#!/bin/sh
program=/usr/bin/\${0##*/}
case "\${0##*/} $*" in
  mv\\ * | xdelta3\\ * | 'docker load'* | 'docker create'* | 'docker stop'* | 'docker rmi'* | 'docker compose '*' up '*) ;;
  *) exec "$program" "$@" ;;
esac
echo "\${0##*/} $*" >>/run/calls
[ "$(wc -l </run/calls)" = "$TRIP" ] || exec "$program" "$@"
case $1 in load | compose) "$program" "$@" <&0 & sleep 0.25 ;; esac
touch /run/tripped && exec sleep 600
END
chmod +x /opt/trip/wire && for name in mv xdelta3 docker; do ln -s wire /opt/trip/$name; done`;

test.each([
  ['install', [], 'ArtifactInstall', ['ArtifactRollback', 'ArtifactFailure', 'Cleanup'], 0],
  ['commit', ['ArtifactInstall'], 'ArtifactCommit', ['ArtifactRollback', 'ArtifactFailure', 'Cleanup'], 0],
  ['rollback', ['ArtifactInstall'], 'ArtifactRollback', ['ArtifactRollback', 'ArtifactFailure', 'Cleanup'], 0],
  [
    'rollback after a commit',
    ['ArtifactInstall', 'ArtifactCommit'],
    'ArtifactRollback',
    ['ArtifactRollback', 'Cleanup'],
    0,
  ],
  ['clean-up', ['ArtifactInstall', 'ArtifactCommit'], 'Cleanup', ['Cleanup'], 1],
])(
  'with the power cut at each step of %s, recovery leaves one release whole',
  async (_phase, before, state, recovery, survivor) => {
    let { device, update } = await statefulDevice();
    const { delta } = await update(1);
    const prepare = async () => {
      await device.put(delta.path, '/data/update.mender');
      await device.sh(TRIPWIRE);
    };
    await prepare();
    const call = (states) => device.sh(`cd ${TREE}; for state; do ${MODULE} "$state" ${TREE}; done`, ...states);

    for (let step = 1; ; step++) {
      // The tree that the client lays out for a module.
      await device.sh(`rm -rf ${TREE} /run/calls; mkdir -p ${TREE}/header ${TREE}/files ${TREE}/tmp; cd ${TREE}
      tar -xOf /data/update.mender header.tar.gz | tar -xzO headers/0000/meta-data >header/meta-data
      tar -xOf /data/update.mender data/0000.tar.gz | tar -xz -C files`);
      await call(before);
      const ending = await device.sh(`cd ${TREE}; rm -f /run/ended
      (TRIP=${step} PATH=/opt/trip:$PATH ${MODULE} ${state} ${TREE}; touch /run/ended) >/dev/null 2>&1 &
      until [ -e /run/tripped ] || [ -e /run/ended ]; do sleep 0.02; done
      if [ -e /run/tripped ]; then tail -n1 /run/calls; fi`);
      await device.cutPower();
      await device.boot();
      await call(recovery);
      console.log(`${state}, cut at: ${ending.slice(0, 60) || 'its end'}`);
      await expect.poll(() => expectWhole(device, survivor).then(() => true), { timeout: 20_000 }).toBe(true);
      if (!ending) return expect(step).toBeGreaterThan(1);
      if (survivor === 1) {
        ({ device } = await statefulDevice());
        await prepare();
      }
    }
  },
);
