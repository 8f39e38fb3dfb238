import { join, relative } from 'node:path';
import { type BuildSources, findBuildSources, findIgnoreFile } from '../builder/sources.ts';
import { findNewerSource } from '../builder/staleness.ts';
import { type BuildSection, readBuildSection } from '../compose/build-section.ts';
import { locate } from '../compose/findings.ts';
import type { Project } from '../compose/project.ts';
import { isWithin } from '../compose/tree-paths.ts';
import { asDeltashipError, hasCode } from '../core/errors.ts';
import type { Warning } from '../core/warnings.ts';
import { listSome } from '../core/wording.ts';
import { listUncommittedFiles } from '../git/checkout.ts';
import type { Checkout } from './checkout.ts';
import type { ServiceImages } from './service-images.ts';

// Signs that what ships is not what the user has in mind.

/** Warns if a release would hold what its commit does not. `unshipped` are paths in the tree that do not count. */
export async function findDirtyTreeWarnings({ repository }: Checkout, unshipped: string[]): Promise<Warning[]> {
  const changes = repository?.head ? await listUncommittedFiles(repository) : [];
  const paths = changes.filter((path) => !unshipped.some((each) => isWithin(path, each)));
  if (paths.length === 0) return [];
  const message = `The release is built from a checkout with changes that are not committed: ${listSome(paths)}.`;
  return [{ code: 'TREE_DIRTY', message, hint: 'Commit them first, so that git shows what the devices run.' }];
}

/** Warns of each of these services whose image is older than a file that it is built from. */
export async function findStaleImageWarnings(
  project: Project,
  services: string[],
  { tags, images }: ServiceImages,
  { root, repository }: Checkout,
): Promise<Warning[]> {
  const warnings: Warning[] = [];
  for (const service of services) {
    const image = images.find(({ tag }) => tag === tags.get(service));
    const newer = await unlessUnreadable(async () => {
      const section = readBuildSection(project, service, root);
      const path = image && (await findNewerSource(image, await findBuildSources(section), repository));
      return path ? { path, place: locate(section.written) } : undefined;
    });
    if (!newer) continue;
    const message = `The image of ${service} is older than ${relative(root, newer.path)}, which it is built from.`;
    warnings.push({ code: 'IMAGE_STALE', message, hint: 'Add --build, or build it again.', place: newer.place });
  }
  return warnings;
}

/** Warns of builds that copy the output folder. Each image would hold the artifacts of all before it. */
export async function findCopiedArtifactWarnings(
  builds: { section: BuildSection }[],
  outputFolder: string,
  root: string,
): Promise<Warning[]> {
  const warnings: Warning[] = [];
  for (const { section } of builds) {
    if (!(await copiesArtifacts(section, outputFolder))) continue;
    const message = `The build of ${section.service} copies the folder that artifacts are written to, so its image grows with each job.`;
    const hint = `Add the line "${IGNORED_ARTIFACTS}" to ${relative(root, await findIgnoreFile(section))}.`;
    warnings.push({ code: 'ARTIFACTS_IN_IMAGE', message, hint, place: locate(section.written) });
  }
  return warnings;
}

/** The line of a `.dockerignore` that keeps artifacts and their sidecars out of an image. */
export const IGNORED_ARTIFACTS = '**/*.mender*';

/** Says whether a build would copy the artifacts in a folder into its image. */
async function copiesArtifacts(section: BuildSection, outputFolder: string): Promise<boolean> {
  const sources: BuildSources | undefined = await unlessUnreadable(() => findBuildSources(section));
  return sources?.takes(join(outputFolder, 'artifact.mender')) ?? false;
}

/** A build that cannot be read here is no reason to stop a job that does not run it. One that does is told by docker. */
export async function unlessUnreadable<T>(read: () => Promise<T>): Promise<T | undefined> {
  try {
    return await read();
  } catch (error) {
    if (hasCode(asDeltashipError(error), 'INTERNAL', 'INTERRUPTED')) throw error;
    return undefined;
  }
}
