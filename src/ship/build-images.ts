import { isDeepStrictEqual } from 'node:util';
import { type DockerCommand, toBuildCommand } from '../builder/build-command.ts';
import { runBuild } from '../builder/buildx.ts';
import { type BuildSection, listBuiltServices, readBuildSection } from '../compose/build-section.ts';
import { listRunningServices, type Project } from '../compose/project.ts';
import { errorAt, textField } from '../compose/value.ts';
import { formatPlatform, type Platform } from '../image/platform.ts';
import { formatReference, type ImageReference, parseReference } from '../image/reference.ts';
import type { Application } from './application.ts';
import { choosePlatform, type ImageOverrides, nameAfterService } from './service-images.ts';
import type { Workspace } from './workspace.ts';

/** An image that `--build` is to make. */
export interface ImageBuild {
  section: BuildSection;
  reference: ImageReference;
  /** Its name in the local engine. */
  loadedAs: ImageReference;
  platform: Platform;
  command: DockerCommand;
}

/** A job that is to change nothing builds under this tag, so that it moves none of the user's. */
const TRIAL_TAG = 'deltaship-trial';

/** Lists the services that have `build`, and were not given another image. */
export function listServicesToBuild(project: Project, { files, references }: ImageOverrides): string[] {
  return listBuiltServices(project).filter((name) => !files.has(name) && !references.has(name));
}

/** Lists those of these services that have no `image`. Their images are named after them. */
export function listUnnamedServices(project: Project, names: string[]): string[] {
  return listRunningServices(project).flatMap(([name, service]) =>
    names.includes(name) && !textField(service, 'image') ? name : [],
  );
}

/** Works out the builds of these services, and fails on any that cannot be run. Those that are the same count once. */
export function planImageBuilds(
  project: Project,
  names: string[],
  application: Application,
  { root, isTrial }: { root: string; isTrial: boolean },
): ImageBuild[] {
  const builds = new Map<string, ImageBuild>();
  const unnamed = listUnnamedServices(project, names);
  for (const service of project.services.filter(({ name }) => names.includes(name))) {
    const image = unnamed.includes(service.name) ? nameAfterService(application, service.name) : service.image;
    if (image === undefined) throw service.imageProblem;
    const section = readBuildSection(project, service.name, root);
    const [reference, platform] = [parseReference(image), choosePlatform(service, application)];
    const { tag: ownTag = 'latest' } = reference;
    const loadedAs = { ...reference, tag: isTrial ? `${TRIAL_TAG}-${ownTag}`.slice(0, 128) : ownTag };
    const tag = formatReference(loadedAs);
    const tags = [tag, ...(isTrial ? [] : section.readTexts('tags'))];
    const command = toBuildCommand(section, tags, formatPlatform(platform));
    const twin = builds.get(tag);
    if (reference.digest || (twin && !isDeepStrictEqual(twin.command, command))) {
      const cause = twin ? `"${twin.section.service}" builds another image of that name` : 'it has a digest';
      const problem = `the build of "${service.name}" cannot be named ${image}, as ${cause}`;
      throw errorAt(section.written, 'COMPOSE_INVALID', problem, 'Give the service an `image` with a tag of its own.');
    }
    if (!twin) builds.set(tag, { section, reference, loadedAs, platform, command });
  }
  return [...builds.values()];
}

/** Runs the builds, one after the other, and has the job take their images from the local engine. */
export async function buildImages(builds: ImageBuild[], workspace: Workspace): Promise<void> {
  for (const { section, reference, loadedAs, platform, command } of builds) {
    await runBuild(command, `${section.service} for ${formatPlatform(platform)}`, workspace);
    workspace.imageSources.markAsBuilt(reference, platform, loadedAs);
  }
}
