import type { Project, Service } from '../compose/project.ts';
import { settleAll } from '../core/concurrency.ts';
import { DeltashipError } from '../core/errors.ts';
import { type Digest, digestToHex, type Image } from '../image/image.ts';
import { isNarrowerThan, type Platform, parsePlatform, runsOn } from '../image/platform.ts';
import { type ImageReference, parseReference } from '../image/reference.ts';
import type { ImageSources } from '../image/sources.ts';
import { sha256 } from '../io/hash.ts';
import { computeImagesDigest } from '../payload/record.ts';
import type { ShippedImage } from '../payload/update-module.ts';
import type { Application } from './application.ts';

/** The images that the user gave in place of those in the Compose file, by service. */
export interface ImageOverrideSettings {
  /** The Compose file as the user named it, for errors. */
  composeFile: string;
  serviceFiles: Record<string, string>;
  serviceImages: Record<string, string>;
}

/** The same, checked against the project's services. */
export interface ImageOverrides {
  files: Map<string, string>;
  references: Map<string, string>;
}

/** The images of a project's services. */
export interface ServiceImages {
  /** Our tag for each service's image. */
  tags: Map<string, string>;
  /** One for each tag, in the tags' order. */
  images: ShippedImage[];
  imagesDigest: Digest;
}

const NO_OVERRIDES: ImageOverrides = { files: new Map(), references: new Map() };
const TAG_HEX = 12;
const MAX_TAG_LENGTH = 128;

/** Checks that each image override names a service that the project runs. */
export function parseImageOverrides(settings: ImageOverrideSettings, project: Project): ImageOverrides {
  const files = new Map(Object.entries(settings.serviceFiles));
  const references = new Map(Object.entries(settings.serviceImages));
  const known = project.services.map(({ name }) => name);
  const unknown = [...files.keys(), ...references.keys()].find((name) => !known.includes(name));
  if (unknown === undefined) return { files, references };
  const message = `${settings.composeFile} runs no service named ${JSON.stringify(unknown)}.`;
  throw new DeltashipError(
    'SERVICE_UNKNOWN',
    message,
    `Name one of: ${known.join(', ')}. One in a profile needs --profile.`,
  );
}

/** Finds each service's image and gives it our tag. No layer is read. */
export async function findServiceImages(
  application: Application,
  { project, version, overrides = NO_OVERRIDES }: { project: Project; version: string; overrides?: ImageOverrides },
  sources: ImageSources,
): Promise<ServiceImages> {
  const { files, references } = overrides;
  async function find(service: Service): Promise<[string, ShippedImage]> {
    const file = files.get(service.name);
    const written = references.get(service.name) ?? service.image;
    if (written === undefined && file === undefined) throw service.imageProblem;
    const reference = parseReference(written ?? nameAfterService(application, service.name));
    const platform = choosePlatform(service, application);
    // The local engine knows no registry digest.
    const byName = application.module.pullsImages ? 'fromRegistry' : 'fromDaemonOrRegistry';
    const image = await (file ? sources.fromFile(file, platform, reference) : sources[byName](reference, platform));
    const tag = shippedTag(reference, image.configDigest, application.module.needsTagPerRelease ? version : undefined);
    return [service.name, { ...image, tag, origin: pullReference(reference, image) }];
  }
  const found = await settleAll(project.services.map(find));
  const byTag = new Map(found.map(([, image]) => [image.tag, image]));
  const images = [...byTag.values()].sort((a, b) => (a.tag < b.tag ? -1 : 1));
  const imagesDigest = computeImagesDigest({
    module: application.module.name,
    platform: application.platformName,
    images: images.map(({ tag, configDigest }) => ({ tag, config: configDigest })),
  });
  return { tags: new Map(found.map(([service, { tag }]) => [service, tag])), images, imagesDigest };
}

/** Names the image of a service that has no `image`. */
export function nameAfterService({ projectName }: Application, service: string): string {
  return `${projectName}-${service}`
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/-$/, '');
}

/**
 * Gives the platform of a service's image. A 64-bit processor runs its family's 32-bit programs, but any other platform
 * would need an emulator.
 */
export function choosePlatform({ name, platform: written }: Service, application: Application): Platform {
  if (!written) return application.platform;
  const platform = parsePlatform(written);
  if (runsOn(platform, application.platform) || isNarrowerThan(platform, application.platform)) return platform;
  const message = `The service ${name} asks for the platform ${written}, which a ${application.platformName} device cannot run.`;
  throw new DeltashipError('PLATFORM_MISMATCH', message, 'Remove its "platform", or change it with --override.');
}

/**
 * Makes our tag for an image: its own, and a hash of its content. A digest does not survive `docker load`, and a tag
 * that is used again leaves nothing to roll back to.
 */
function shippedTag(reference: ImageReference, config: Digest, version: string | undefined): string {
  const hex = version === undefined ? digestToHex(config) : sha256(`${config} ${version}`);
  const tag = reference.tag ?? (reference.digest ? 'pinned' : 'latest');
  return `${reference.name}:${tag.slice(0, MAX_TAG_LENGTH - TAG_HEX - 1)}-${hex.slice(0, TAG_HEX)}`;
}

function pullReference({ name }: ImageReference, { registryDigest }: Image): string | undefined {
  return registryDigest && `${name}@${registryDigest}`;
}
