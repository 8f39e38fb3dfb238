import { DeltashipError } from '../core/errors.ts';
import { Memo } from '../core/memo.ts';
import type { MenderClient } from '../mender/client.ts';
import type { ServerRelease } from '../mender/release.ts';
import { MODULE_ARTIFACT_PREFIX } from '../payload/update-module.ts';
import { fingerprint, parseDeploymentName } from './deployment-name.ts';
import type { Software } from './software.ts';
import { applicationSoftware, findApplication } from './software.ts';
import type { Target } from './target.ts';
import { checkTarget, emptyTargetError, searchTarget } from './target-search.ts';

/** The release of an application that was last deployed to some device of a target. */
export interface LastRelease {
  application: string;
  software: Software;
  version: string;
  /** The update module that it was built for. */
  module: string | null;
}

/**
 * Finds the release that a rollback undoes. A rollback's own deployments do not count, so a second one finds the same,
 * and nor do those of our update module.
 * With `application`, only the releases of that application count.
 */
export async function findLastRelease(
  client: MenderClient,
  target: Target,
  application: string | undefined,
): Promise<LastRelease | undefined> {
  const found = await searchTarget(client, target, [{ scope: 'inventory', attribute: 'device_type' }]);
  await checkTarget(client, target, found);
  const ids = new Set(found.map(({ id }) => id));
  const releases = new Memo<ServerRelease | undefined>();
  for (const { id, name, artifact_name: artifactName } of await client.findDeployments({})) {
    const mark = parseDeploymentName(name);
    if (mark?.isRollback) {
      // Where the target filters by version, an earlier rollback has taken these devices out of it.
      if (mark.target === fingerprint(target)) for (const device of await client.deploymentTargets(id)) ids.add(device);
      continue;
    }
    if (artifactName.includes('/') || (application && !artifactName.startsWith(`${application}-`))) continue;
    const [artifact] = (await releases.get(artifactName, () => client.release(artifactName)))?.artifacts ?? [];
    const built = artifact && findApplication(artifact);
    if (!built && artifactName.startsWith(MODULE_ARTIFACT_PREFIX)) continue;
    const isCandidate = application ? built?.name === application : built !== undefined || mark !== undefined;
    // One that was sent to this very target counts even if its devices have left, or an older release would be undone.
    const isToTarget = async (): Promise<boolean> =>
      mark?.target === fingerprint(target) || (await client.deploymentTargets(id)).some((device) => ids.has(device));
    if (!isCandidate || !(await isToTarget())) continue;
    if (built)
      return {
        application: built.name,
        software: applicationSoftware(built.name, built.prefix),
        version: built.version,
        module: artifact?.type ?? null,
      };
    const message = `The last release sent to the target, ${artifactName}, ${artifact ? 'was not built by deltaship' : 'is no longer on the server'}.`;
    const hint = 'Go back with "deltaship deploy" and the older release, or name an application with --manifest-name.';
    throw new DeltashipError('ROLLBACK_IMPOSSIBLE', message, hint);
  }
  if (ids.size === 0) throw emptyTargetError(target);
  return undefined;
}
