import type { KeyObject } from 'node:crypto';
import type { ArtifactHeader } from '../artifact/header.ts';
import { checkArtifactNames } from '../artifact/header.ts';
import { assembleArtifact } from '../artifact/writer.ts';
import type { Codec } from '../delta/codec.ts';
import { compress, gzip, storeIncompressible } from '../io/compress.ts';
import type { Chunks, Content } from '../io/content.ts';
import { withProgress } from '../io/content.ts';
import type { Base } from '../payload/base.ts';
import { readCodec } from '../payload/delta-kinds.ts';
import { LayerPatcher } from '../payload/layer-patcher.ts';
import type { LayerTransfer } from '../payload/layer-transfer.ts';
import type { ReleaseRecord } from '../payload/record.ts';
import { createRecord, recordAsMetaData } from '../payload/record.ts';
import type { BuiltPayload, PayloadRequest } from '../payload/update-module.ts';
import type { Application } from './application.ts';
import { artifactName, toArtifactVersions } from './names.ts';
import type { Release } from './resolve-release.ts';
import type { Workspace } from './workspace.ts';

/** A delta up to this size gets our own deflate, which is smaller than zlib's and several times slower. */
const MAX_OWN_DEFLATE_BYTES = 256 << 20;
/** Small enough to share even a small delta among the threads. */
const OWN_DEFLATE_PIECE_BYTES = 256 << 10;

/** The settings that decide an artifact's bytes, beside the application and the release. */
export interface BuildSettings extends Pick<PayloadRequest, 'compression' | 'legacyDocker' | 'times'> {
  /** Whether a delta has the name of the full artifact. */
  sameName: boolean;
  /** Signs the artifact for the devices. */
  key: KeyObject | undefined;
}

/** An artifact whose parts are ready, and which only needs writing out. */
export interface BuiltArtifact {
  header: ArtifactHeader & { depends: Record<string, string> };
  record: ReleaseRecord;
  /** Absent for the full artifact. */
  base: Base | undefined;
  /** The codec of its patches. Absent if it has none. */
  codec: Codec | undefined;
  payload: BuiltPayload;
  content: Content;
}

/** Builds the artifacts of one release. They share what is learnt about its layers, so each is read and indexed once. */
export class ArtifactBuilder {
  readonly #application: Application;
  readonly #release: Release;
  readonly #settings: BuildSettings;
  readonly #workspace: Workspace;
  readonly #patcher: LayerPatcher;

  constructor(application: Application, release: Release, settings: BuildSettings, workspace: Workspace) {
    this.#application = application;
    this.#release = release;
    this.#settings = settings;
    this.#workspace = workspace;
    const diffIds = release.images.flatMap(({ layers }) => layers.map(({ diffId }) => diffId));
    this.#patcher = new LayerPatcher(diffIds, settings.compression, workspace);
  }

  /** Builds the delta from `base` or, with none, the full artifact. Every patch in it is proven to rebuild its layer. */
  async build(wanted?: Base): Promise<BuiltArtifact> {
    const { module, software, deviceTypes, projectName: project, platformName: platform } = this.#application;
    const { version, images, files } = this.#release;
    const { compression, legacyDocker, times, sameName, key } = this.#settings;
    const { log, scratch } = this.#workspace;
    const nameFor = (base: Base | undefined): string =>
      artifactName(this.#application.name, toArtifactVersions(version, base), sameName);
    checkArtifactNames({ name: nameFor(wanted), deviceTypes });
    const kind = wanted?.native ? 'native delta' : 'delta';
    log.info(wanted ? `Building the ${kind} from ${wanted.version}.` : 'Building the full artifact.');
    log.status?.(wanted ? 'Building and checking the delta' : 'Building the full artifact');

    const compress = (content: Content): Chunks =>
      this.#compress(withProgress(content, `Compressing ${nameFor(wanted)}`, log), { isDelta: wanted !== undefined });
    const request = { project, version, platform, images, files, base: wanted, compression, legacyDocker, times };
    const payload = { ...(await module.build(request, { scratch, patcher: this.#patcher, compress })), key };
    const codec = findCodec(payload);
    const base = codec === 'native' ? wanted : (wanted?.native?.otherwise ?? wanted);
    const record = this.#createRecord(base, payload.transfers);
    const header = {
      name: nameFor(base),
      type: module.name,
      deviceTypes,
      provides: softwareKeys(software, this.#release),
      depends: base ? softwareKeys(software, base) : {},
      clears: [`${software}.*`],
      metaData: { ...payload.metaData, ...recordAsMetaData(record) },
    };
    const content = await assembleArtifact(header, payload, { scratch, compress });
    await this.#patcher.awaitChecks();
    log.status?.('');
    return { header, record, base, codec, payload, content };
  }

  #compress(content: Content, { isDelta }: { isDelta: boolean }): Chunks {
    const { compression } = this.#settings;
    if (!isDelta || compression !== 'gzip' || content.size > MAX_OWN_DEFLATE_BYTES)
      return compress(content, compression);
    const deflate = storeIncompressible((piece) => this.#workspace.pool.run('deflate', piece));
    return gzip(content.read(), deflate, OWN_DEFLATE_PIECE_BYTES);
  }

  #createRecord(base: Base | undefined, transfers: LayerTransfer[]): ReleaseRecord {
    const { name, module, platformName } = this.#application;
    const { version, images, filesDigest } = this.#release;
    const sizes = new Map(transfers.map(({ diffId, size }) => [diffId, size]));
    return createRecord({
      name,
      version,
      module: module.name,
      platform: platformName,
      images: images.map(({ tag, configDigest, origin, layers }) => ({
        tag,
        config: configDigest,
        origin,
        layers: (module.pullsImages ? [] : layers).map(({ diffId }) => ({ diffId, size: sizes.get(diffId) as number })),
      })),
      files: filesDigest,
      base: base ? { version: base.version, images: base.imagesDigest } : null,
    });
  }
}

/** Only our module's meta-data names a codec. The others have none but VCDIFF. */
function findCodec({ metaData, transfers }: BuiltPayload): Codec | undefined {
  return readCodec(metaData) ?? (transfers.some(({ how }) => how === 'patch') ? 'vcdiff' : undefined);
}

/** Gives the provides of a device that runs a release. A delta depends on those of its base. */
export function softwareKeys(
  software: string,
  release: { version: string; imagesDigest: string },
): Record<string, string> {
  return { [`${software}.version`]: release.version, [`${software}.images`]: release.imagesDigest };
}
