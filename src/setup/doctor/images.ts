import { inspectBuilder } from '../../builder/buildx.ts';
import { findBuildSources } from '../../builder/sources.ts';
import { packageProject } from '../../compose/package.ts';
import { asDeltashipError, DeltashipError } from '../../core/errors.ts';
import { listSome } from '../../core/wording.ts';
import { formatPlatform } from '../../image/platform.ts';
import { formatReference } from '../../image/reference.ts';
import type { ImageBuild } from '../../ship/build-images.ts';
import { findCopiedArtifactWarnings, findStaleImageWarnings } from '../../ship/checkout-warnings.ts';
import type { ShipJob } from '../../ship/job.ts';
import type { CheckedProject } from '../../ship/resolve-release.ts';
import { findServiceImages } from '../../ship/service-images.ts';
import { withWorkspace } from '../../ship/workspace.ts';
import type { CheckReport } from './report.ts';

/** Checks that each service's image can be had for the devices' platform, or built. It pulls no layer and builds nothing. */
export async function checkImages(job: ShipJob, checked: CheckedProject, report: CheckReport): Promise<void> {
  const { application, checkout, cacheDir, ca, releaseSettings } = job;
  const { project, overrides, builds, builtServices, options } = checked;
  const tags = new Map<string, string>();
  const found: string[] = [];
  await withWorkspace({ cacheDir, ca, isReadOnly: true }, report.context, async ({ imageSources }) => {
    for (const service of project.services) {
      const { name, image } = service;
      const isOwnImage = !options.suppliedImages.includes(name);
      const build = builds.find(
        ({ section, reference }) => section.service === name || (isOwnImage && formatReference(reference) === image),
      );
      if (build) {
        tags.set(name, formatReference(build.loadedAs));
        continue;
      }
      const request = { project: { ...project, services: [service] }, version: '0.0.0', overrides };
      const images = await report.attempt(() =>
        findServiceImages(application, request, imageSources).catch(naming(name)),
      );
      if (!images) continue;
      found.push(name);
      tags.set(name, images.tags.get(name) as string);
      if (builtServices.includes(name))
        report.addWarnings(await findStaleImageWarnings(project, [name], images, checkout));
    }
  });
  if (found.length > 0) report.add('ok', `There is an image for ${application.platformName} of ${listSome(found)}.`);
  if (builds.length > 0) await checkBuilds(builds, report);
  report.addWarnings(await findCopiedArtifactWarnings(builds, releaseSettings.outputFolder, checkout.root));
  if (tags.size === project.services.length && !application.module.pullsImages)
    await report.attempt(() => packageProject(project, { ...options, tags }, report.context));
}

async function checkBuilds(builds: ImageBuild[], report: CheckReport): Promise<void> {
  const runnable = await report.attempt(() => inspectBuilder(report.context));
  const ready: string[] = [];
  for (const { section, platform } of builds) {
    if (await report.attempt(() => findBuildSources(section).catch(naming(section.service))))
      ready.push(section.service);
    const name = formatPlatform(platform);
    if (!runnable?.length || runnable.includes(name)) continue;
    const message = `This machine cannot run programs for ${name}, so a RUN line in a Dockerfile would fail.`;
    report.add('warning', message, 'Install an emulator, such as the package qemu-user-static.');
  }
  if (runnable && ready.length > 0) report.add('ok', `docker buildx is there to build ${listSome(ready)}.`);
}

/** An error of the network or of a file does not say which service it is about. */
function naming(service: string): (error: unknown) => never {
  return (thrown) => {
    const error = asDeltashipError(thrown);
    throw new DeltashipError(error.code, `The image of ${service} cannot be had: ${error.message}`, error.hint, {
      cause: thrown,
    });
  };
}
