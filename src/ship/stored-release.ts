import { isDeepStrictEqual } from 'node:util';
import { type ArtifactHead, readArtifactHead } from '../artifact/reader.ts';
import { parsePlatform } from '../image/platform.ts';
import type { MenderClient } from '../mender/client.ts';
import type { ServerArtifact } from '../mender/release.ts';
import { computeImagesDigest, readRecord } from '../payload/record.ts';
import type { ShippedArtifact } from '../payload/unpack.ts';
import { DEFAULT_HEALTH_TIMEOUT_S } from '../payload/update-module.ts';
import type { Application } from './application.ts';
import { ArtifactBuilder, type BuildSettings } from './artifact-builder.ts';
import { invalidArtifact, requireModule } from './base/errors.ts';
import { ReleaseHistory } from './base/history.ts';
import { menderServerSource, openStoredArtifact } from './base/mender-server.ts';
import type { Workspace } from './workspace.ts';

/** A release on the Mender server, of which only one artifact's head has been downloaded. */
export interface StoredRelease {
  /** The artifact that the release's images and files are read from. */
  original: ShippedArtifact;
  head: ArtifactHead;
  /** All but the name of its Compose project, which is in the payload. */
  application: Application;
  /** The server's other releases of the application. */
  history: ReleaseHistory;
}

/** Opens a release by the best of its artifacts: a full one, which needs no other. Another tool's gives `undefined`. */
export async function openStoredRelease(
  client: MenderClient,
  stored: ServerArtifact[],
  workspace: Workspace,
): Promise<StoredRelease | undefined> {
  const artifacts = stored.flatMap((artifact) => openStoredArtifact(client, artifact) ?? []);
  const original = artifacts.find(({ record }) => !record.base) ?? artifacts[0];
  if (!original) return undefined;
  const { label, record } = original;
  const head = await readArtifactHead(original.open(), label);
  // A signature covers the artifact's own record, and not the copy that the server shows.
  if (!isDeepStrictEqual(readRecord(head.metaData, label), record))
    throw invalidArtifact(label, 'has another record than the server shows');
  const module = requireModule(original);
  const imagesKey = Object.keys(head.provides).find((key) => key.endsWith('.images'));
  if (!imagesKey || head.provides[imagesKey] !== computeImagesDigest(record))
    throw invalidArtifact(label, 'does not provide the images in its record');
  const application = {
    name: record.name,
    projectName: '',
    software: imagesKey.slice(0, -'.images'.length),
    module,
    platform: parsePlatform(record.platform),
    platformName: record.platform,
    deviceTypes: head.deviceTypes,
  };
  const source = { ...menderServerSource(client, application), isEssential: true };
  return { original, head, application, history: new ReleaseHistory([source], [], workspace) };
}

/** Downloads a release, proves its files against its record, and gives a builder of further artifacts of it. */
export async function restoreBuilder(
  { original, head, application, history }: StoredRelease,
  settings: Pick<BuildSettings, 'compression' | 'legacyDocker' | 'key'>,
  workspace: Workspace,
): Promise<ArtifactBuilder> {
  const { label, record } = original;
  const unpacked = await history.unpack(original);
  if (Buffer.compare(unpacked.head.seal.manifest, head.seal.manifest) !== 0)
    throw invalidArtifact(label, 'changed between two downloads');
  const { project, files, times = { healthTimeout: DEFAULT_HEALTH_TIMEOUT_S } } = await history.readProject(original);
  const release = {
    version: record.version,
    images: await history.openImages(original),
    imagesDigest: computeImagesDigest(record),
    files,
    filesDigest: record.files,
  };
  const buildSettings = { ...settings, times, sameName: false };
  return new ArtifactBuilder({ ...application, projectName: project }, release, buildSettings, workspace);
}
