import pLimit from 'p-limit';
import { hasCode } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { plural } from '../core/wording.ts';
import type { MenderClient } from '../mender/client.ts';
import { planRecall } from './rollback-plan.ts';
import type { Snapshot } from './snapshot.ts';
import type { SnapshotReader } from './snapshot-reader.ts';

const CONCURRENT_ABORTS = 8;
/** A job that is still rolling the release out may add a deployment while the others are aborted. */
const MAX_ROUNDS = 3;

/** Aborts what is open of `version` for a target's devices. Gives the snapshot after that, and the deployments' ids. */
export async function recallRelease(
  client: MenderClient,
  reader: SnapshotReader,
  version: string,
  log: Logger,
): Promise<{ snapshot: Snapshot; aborted: string[] }> {
  const aborted: string[] = [];
  for (let round = 0; ; round++) {
    const snapshot = await reader.read();
    const { deployments, devices } = planRecall(snapshot, version);
    if (deployments.length + devices.length === 0 || round === MAX_ROUNDS) return { snapshot, aborted };
    for (const { id, artifactName } of deployments) {
      await client.abortDeployment(id);
      aborted.push(id);
      log.info(`Aborted deployment ${id} of ${artifactName}.`);
    }
    if (devices.length === 0) continue;
    log.info(`Taking ${plural(devices.length, 'device')} out of a deployment that stays open for others.`);
    // The next round finds any that this missed. One that cannot be taken out gets the earlier release after this one.
    await pLimit(CONCURRENT_ABORTS).map(devices, (id) =>
      client.abortDeviceDeployment(id).catch((error) => {
        if (!hasCode(error, 'MENDER_FAILED', 'NETWORK')) throw error;
        log.warn(`Device ${id} could not be taken out: ${error.message}`);
      }),
    );
  }
}
