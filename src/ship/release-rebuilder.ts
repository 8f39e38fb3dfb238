import type { KeyObject } from 'node:crypto';
import { isSealedWith } from '../artifact/signers.ts';
import { Memo } from '../core/memo.ts';
import type { Compression } from '../io/decompress.ts';
import { writeChunks } from '../io/files.ts';
import type { MenderClient } from '../mender/client.ts';
import type { ServerArtifact } from '../mender/release.ts';
import type { Base } from '../payload/base.ts';
import type { Abilities } from '../payload/delta-kinds.ts';
import type { ArtifactFacts } from '../rollout/software.ts';
import { type ArtifactBuilder, type BuiltArtifact, softwareKeys } from './artifact-builder.ts';
import { isOutage, isSourceFailure } from './base/errors.ts';
import { usesBase } from './build-artifacts.ts';
import { type CodecChoice, DeltaChooser, parseDeltaPolicy } from './delta-chooser.ts';
import { artifactName } from './names.ts';
import { signAndUpload } from './publish/sign-and-upload.ts';
import { openStoredRelease, restoreBuilder, type StoredRelease } from './stored-release.ts';
import type { Workspace } from './workspace.ts';

/** What a rebuilt artifact cannot take from the original. */
export interface RebuildSettings {
  /** The key that signed the original. What was not signed stays so, as nothing proves where it came from. */
  key: KeyObject | undefined;
  compression: Compression;
  codec: CodecChoice | undefined;
  legacyDocker: boolean;
  /** Only says whether it could be done; builds and uploads nothing. */
  isDryRun: boolean;
}

/** An artifact that the server now has, or else why there is none, as a phrase that can follow "as". */
export type Rebuilt = { artifact: ArtifactFacts; problem?: never } | { artifact?: never; problem: string };

/** What the devices that are to get a delta run, and which kinds of delta they are known to read. */
interface DeltaBase {
  version: string;
  images?: string;
  abilities?: Abilities;
}

/** Builds and uploads further artifacts of earlier releases, from nothing but what the Mender server holds. */
export class ReleaseRebuilder {
  readonly #client: MenderClient;
  readonly #settings: RebuildSettings;
  readonly #workspace: Workspace;
  readonly #releases = new Memo<StoredRelease | undefined>();
  readonly #builders = new Memo<ArtifactBuilder>();
  readonly #deltas = new Memo<BuiltArtifact>();
  readonly #uploads = new Memo<Rebuilt>();

  constructor(client: MenderClient, settings: RebuildSettings, workspace: Workspace) {
    this.#client = client;
    this.#settings = settings;
    this.#workspace = workspace;
  }

  /** Adds a delta to a release. `stored` are the server's artifacts of that release, for one platform. */
  addDelta(stored: ServerArtifact[], from: DeltaBase): Promise<Rebuilt> {
    return this.#withRelease(stored, async (release) => {
      const { application, history } = release;
      if (application.module.pullsImages) return { problem: `the ${application.module.name} module has no deltas` };
      const problem = this.#findKeyProblem(release);
      if (problem) return { problem };
      const found = await history.findRecord(from.version, from.images);
      if (!found) return { problem: `the server has no record of ${from.version}` };
      const base = history.openBase(found.record);
      if (this.#settings.isDryRun) return { artifact: describePlanned(release, base) };

      const chosen = await this.#chooseDelta(release, base, from.abilities);
      const toKey = (built: Base | undefined): string =>
        JSON.stringify([release.original.label, base.version, base.imagesDigest, built?.nameSuffix]);
      const delta = await this.#deltas.get(toKey(chosen), () => this.#build(release, chosen));
      // A native delta that has no patch takes the name of the plain one.
      return this.#uploads.get(toKey(delta.base), async () => {
        const saves = usesBase(delta) && delta.content.size < (stored.find(isFull)?.bytes ?? Infinity);
        return saves ? this.#upload(delta, { sameName: false }) : { problem: 'a delta would save nothing' };
      });
    });
  }

  /** Adds the full artifact of a release that the server has only as deltas, such as a development build. */
  addFull(stored: ServerArtifact[]): Promise<Rebuilt> {
    return this.#withRelease(stored, async (release) => {
      const { application, original } = release;
      const full = stored.find(isFull);
      if (full) return { artifact: full };
      const problem = this.#findKeyProblem(release);
      if (problem) return { problem };
      if (this.#settings.isDryRun) return { artifact: describePlanned(release, undefined) };
      // A delta that was shipped with --same-name has the full artifact's name already.
      const name = artifactName(application.name, { version: original.record.version, baseVersion: undefined });
      const sameName = stored.some((artifact) => artifact.name === name);
      return this.#upload(await this.#build(release, undefined), { sameName });
    });
  }

  /** Runs `work` on a release. Whatever is wrong with what the server holds becomes a problem. */
  async #withRelease(stored: ServerArtifact[], work: (release: StoredRelease) => Promise<Rebuilt>): Promise<Rebuilt> {
    try {
      const key = stored.map(({ id }) => id).join(' ');
      const release = await this.#releases.get(key, () => openStoredRelease(this.#client, stored, this.#workspace));
      return release ? await work(release) : { problem: `the server has no record of ${stored[0]?.name}` };
    } catch (error) {
      if (!isSourceFailure(error) || isOutage(error)) throw error;
      return { problem: error.message.replace(/^(The|No)\b/, (word) => word.toLowerCase()).replace(/\.$/, '') };
    }
  }

  async #chooseDelta(
    { application, history, original }: StoredRelease,
    base: Base,
    devices?: Abilities,
  ): Promise<Base> {
    const policy = parseDeltaPolicy({ codec: this.#settings.codec }, application.module);
    const needsFiles = policy.fileDeltas !== 'none' && devices?.readsFileDeltas;
    const files = needsFiles ? (await history.readProject(original)).files : [];
    return new DeltaChooser(policy, files, this.#workspace.log).choose(base, devices);
  }

  #findKeyProblem(release: StoredRelease): string | undefined {
    const { key } = this.#settings;
    const { version } = release.original.record;
    if (!release.head.signed) return undefined;
    if (!key) return `${version} is signed, and no --key was given`;
    return isSealedWith(release.head.seal, key) ? undefined : `the key is not the one that signed ${version}`;
  }

  async #build(release: StoredRelease, base: Base | undefined): Promise<BuiltArtifact> {
    const { compression, legacyDocker, key } = this.#settings;
    const { head, original } = release;
    const builder = await this.#builders.get(original.label, () => {
      if (key && !head.signed)
        this.#workspace.log.warn(`${original.record.version} is not signed, so neither is what is rebuilt from it.`);
      return restoreBuilder(
        release,
        { compression, legacyDocker, key: head.signed ? key : undefined },
        this.#workspace,
      );
    });
    return builder.build(base);
  }

  async #upload(built: BuiltArtifact, { sameName }: { sameName: boolean }): Promise<Rebuilt> {
    const { scratch, signal } = this.#workspace;
    const path = scratch.newPath();
    const { sha256, size } = await writeChunks(path, built.content.read(), signal);
    const written = { ...built, path, sha256, devices: [] };
    await signAndUpload([written], this.#client, { keyless: undefined, sameName }, this.#workspace);
    const { name, type, deviceTypes, provides, depends, clears, metaData } = built.header;
    // The meta-data keeps a native delta from the devices that cannot read it.
    const codecFacts = built.codec === 'native' && { metaData };
    return { artifact: { name, type, deviceTypes, provides, depends, clears, ...codecFacts, bytes: size } };
  }
}

function isFull({ depends }: ServerArtifact): boolean {
  return Object.keys(depends).length === 0;
}

/** Describes an artifact that is not built, and so has no size. */
function describePlanned({ application, original, head }: StoredRelease, base: Base | undefined): ArtifactFacts {
  const { type, deviceTypes, provides, clears } = head;
  const name = artifactName(application.name, { version: original.record.version, baseVersion: base?.version });
  return { name, type, deviceTypes, provides, clears, depends: base ? softwareKeys(application.software, base) : {} };
}
