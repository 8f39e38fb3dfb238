import type { KeyObject } from 'node:crypto';
import { type ArtifactHead, readArtifactHead } from '../../artifact/reader.ts';
import { compareSigners, isSealedWith } from '../../artifact/signers.ts';
import type { Context } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import { Memo } from '../../core/memo.ts';
import type { MenderClient } from '../../mender/client.ts';
import type { ServerArtifact } from '../../mender/release.ts';
import { CONFLICT_HINT, type LocalArtifact } from '../../mender/upload.ts';
import { type PublishOptions, type UploadedArtifact, uploadArtifacts } from '../../mender/upload-release.ts';
import { findRecordInMetaData, withoutOrigins } from '../../payload/record.ts';
import { listReleaseArtifacts } from '../../rollout/server-release.ts';
import { artifactName } from '../names.ts';

/** An artifact to upload, with what tells its signer: the key if the job signed it, or else its signature. */
export interface OutgoingArtifact extends LocalArtifact {
  key?: KeyObject;
  seal?: ArtifactHead['seal'];
}

/**
 * Uploads artifacts, unless any is in conflict with the server's. A copy that differs only in where its images came from
 * is none. Another key is one, also on the release's other artifacts for the same devices, which could not install both.
 */
export async function checkAndUpload(
  client: MenderClient,
  artifacts: OutgoingArtifact[],
  options: PublishOptions,
  context: Context,
): Promise<UploadedArtifact[]> {
  const signed = artifacts.filter((artifact) => artifact.signed);
  checkSignersAgree(signed);
  const server = new ServerSigners(client, context);
  for (const artifact of signed) await server.checkRelease(artifact);
  const comparable = artifacts.map(
    (artifact): LocalArtifact => ({
      ...artifact,
      selectMetaData: withoutOrigins,
      hasOtherSigner: (stored) => server.hasOtherSigner(artifact, stored),
    }),
  );
  return uploadArtifacts(client, comparable, options, context);
}

/** Compares local artifacts' signers with those on the server. Only the head of each copy is downloaded, and once. */
class ServerSigners {
  readonly #client: MenderClient;
  readonly #context: Context;
  readonly #releases = new Memo<ServerArtifact[]>();
  readonly #heads = new Memo<ArtifactHead>();
  readonly #answers = new Memo<boolean>();

  constructor(client: MenderClient, context: Context) {
    this.#client = client;
    this.#context = context;
  }

  async checkRelease(artifact: OutgoingArtifact): Promise<void> {
    const release = releaseName(artifact);
    for (const stored of await this.#releases.get(release, () => listReleaseArtifacts(this.#client, release))) {
      if (!hasCommonType(artifact, stored) || !(await this.hasOtherSigner(artifact, stored))) continue;
      const copy = `${stored.name} for ${stored.deviceTypes.join(', ')}`;
      const message = `The server already has ${copy}, signed with another key than ${artifact.path}.`;
      throw new DeltashipError('ARTIFACT_CONFLICT', message, `Check that the key is the right one. ${CONFLICT_HINT}`);
    }
  }

  hasOtherSigner({ name, path, signed, key, seal }: OutgoingArtifact, stored: ServerArtifact): Promise<boolean> {
    return this.#answers.get(`${stored.id} ${path}`, async () => {
      if (!signed || !stored.signed) return false;
      const theirs = (await this.#readHead(stored)).seal;
      if (key) return !isSealedWith(theirs, key);
      const signer = seal && compareSigners(seal, theirs);
      if (signer === 'unknown' && stored.name === name)
        this.#context.log.warn(`Whether one RSA key signed both ${path} and the server's ${name} cannot be told.`);
      return signer === 'other';
    });
  }

  #readHead({ id, name }: ServerArtifact): Promise<ArtifactHead> {
    const label = `${name} (${id}) on the Mender server`;
    return this.#heads.get(id, () => readArtifactHead(this.#client.downloadArtifact(id), label));
  }
}

/** Refuses files that would be in conflict with each other once they are on the server. */
function checkSignersAgree(signed: OutgoingArtifact[]): void {
  for (const [index, a] of signed.entries()) {
    for (const b of signed.slice(0, index)) {
      const isSameRelease = releaseName(a) === releaseName(b) && hasCommonType(a, b);
      if (!isSameRelease || !a.seal || !b.seal || compareSigners(a.seal, b.seal) !== 'other') continue;
      const message = `${a.path} is signed with another key than ${b.path}, which is of the same release.`;
      throw new DeltashipError('ARTIFACT_CONFLICT', message, 'Sign both with the key that the devices trust.');
    }
  }
}

/** Gives the name of the full artifact of an artifact's release. Another tool's artifact is a release by itself. */
function releaseName({ name, metaData }: LocalArtifact): string {
  const record = findRecordInMetaData(metaData);
  return record ? artifactName(record.name, { version: record.version, baseVersion: undefined }) : name;
}

function hasCommonType(a: { deviceTypes: string[] }, b: { deviceTypes: string[] }): boolean {
  return a.deviceTypes.some((type) => b.deviceTypes.includes(type));
}
