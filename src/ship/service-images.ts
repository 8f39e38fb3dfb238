import type { Project } from '../compose/project.ts';
import { DeltashipError } from '../core/errors.ts';
import { settleAll } from '../core/in-order.ts';
import { type Digest, digestToHex, type Image } from '../image/image.ts';
import { type Platform, parsePlatform, runsOn } from '../image/platform.ts';
import { type ImageReference, parseReference } from '../image/reference.ts';
import type { ImageSources } from '../image/sources.ts';
import { sha256 } from '../io/hash.ts';
import type { ShippedImage } from '../payload/update-module.ts';
import type { Job } from './job.ts';

type Service = Project['services'][number];

export interface ImageOverrides {
  files: Map<string, string>;
  references: Map<string, string>;
}

export interface ServiceImages {
  /** Our tag for each service's image. */
  tags: Map<string, string>;
  /** One for each tag, in the tags' order. */
  images: ShippedImage[];
}

const NO_OVERRIDES: ImageOverrides = { files: new Map(), references: new Map() };
const TAG_HEX = 12;
const MAX_TAG_LENGTH = 128;

export function imageOverrides({ options }: Job, project: Project): ImageOverrides {
  const files = new Map(Object.entries(options.serviceFiles ?? {}));
  const references = new Map(Object.entries(options.serviceImages ?? {}));
  const known = project.services.map(({ name }) => name);
  const unknown = [...files.keys(), ...references.keys()].find((name) => !known.includes(name));
  if (unknown === undefined) return { files, references };
  const message = `${options.composeFile} runs no service named ${JSON.stringify(unknown)}.`;
  throw new DeltashipError(
    'SERVICE_UNKNOWN',
    message,
    `Name one of: ${known.join(', ')}. One in a profile needs --profile.`,
  );
}

/** Finds each service's image and gives it our tag. No layer is read. */
export async function findServiceImages(
  job: Job,
  { project, version }: { project: Project; version: string },
  sources: ImageSources,
  { files, references }: ImageOverrides = NO_OVERRIDES,
): Promise<ServiceImages> {
  async function find(service: Service): Promise<[string, ShippedImage]> {
    const file = files.get(service.name);
    const written = references.get(service.name) ?? service.image;
    if (written === undefined && file === undefined) throw service.imageProblem;
    const reference = parseReference(
      written ??
        `${job.project}-${service.name}`
          .toLowerCase()
          .replace(/[^a-z0-9]+/g, '-')
          .replace(/-$/, ''),
    );
    const platform = platformOf(service, job);
    // The local engine knows no registry digest.
    const byName = job.module.pullsImages ? 'fromRegistry' : 'byReference';
    const image = await (file ? sources.fromFile(file, platform, reference) : sources[byName](reference, platform));
    const tag = shippedTag(reference, image.configDigest, job.module.needsTagPerRelease ? version : undefined);
    return [service.name, { ...image, tag, origin: originOf(reference, image) }];
  }
  const found = await settleAll(project.services.map(find));
  const byTag = new Map(found.map(([, image]) => [image.tag, image]));
  return {
    tags: new Map(found.map(([service, { tag }]) => [service, tag])),
    images: [...byTag.values()].sort((a, b) => (a.tag < b.tag ? -1 : 1)),
  };
}

/** A 64-bit processor runs its family's 32-bit programs. Any other platform would need an emulator. */
function platformOf({ name, platform: written }: Service, job: Job): Platform {
  if (!written) return job.platform;
  const platform = parsePlatform(written);
  const isNarrower = ['arm64 arm', 'amd64 386'].includes(`${job.platform.architecture} ${platform.architecture}`);
  if (runsOn(platform, job.platform) || (isNarrower && platform.os === job.platform.os)) return platform;
  const message = `The service ${name} asks for the platform ${written}, which a ${job.platformName} device cannot run.`;
  throw new DeltashipError('PLATFORM_MISMATCH', message, 'Remove its "platform", or change it with --override.');
}

/** A digest does not survive `docker load`, and a tag that is used again leaves nothing to roll back to. */
function shippedTag(reference: ImageReference, config: Digest, version: string | undefined): string {
  const hex = version === undefined ? digestToHex(config) : sha256(`${config} ${version}`);
  const tag = reference.tag ?? (reference.digest ? 'pinned' : 'latest');
  return `${reference.name}:${tag.slice(0, MAX_TAG_LENGTH - TAG_HEX - 1)}-${hex.slice(0, TAG_HEX)}`;
}

function originOf({ name }: ImageReference, { registryDigest }: Image): string | undefined {
  return registryDigest && `${name}@${registryDigest}`;
}
