import type { Context } from '../../core/context.ts';
import type { MenderClient } from '../../mender/client.ts';
import type { PublishOptions } from '../../mender/upload-release.ts';
import { type KeylessSigning, signKeyless } from '../sign.ts';
import type { WrittenArtifact } from '../write-artifacts.ts';
import { checkAndUpload, type OutgoingArtifact } from './checked-upload.ts';

/** How written artifacts are signed with Sigstore, and labelled on the Mender server. */
export interface UploadSettings extends PublishOptions {
  keyless: KeylessSigning | undefined;
}

/** Signs artifacts with Sigstore if that was asked for, and then uploads them if there is a server. */
export async function signAndUpload(
  artifacts: WrittenArtifact[],
  client: MenderClient | undefined,
  { keyless, ...options }: UploadSettings,
  context: Context,
): Promise<{ uploaded: boolean }> {
  if (keyless) await signKeyless(artifacts, keyless, context);
  if (client) await checkAndUpload(client, artifacts.map(toOutgoingArtifact), options, context);
  return { uploaded: client !== undefined };
}

function toOutgoingArtifact({ header, payload, record, path, content }: WrittenArtifact): OutgoingArtifact {
  return {
    ...header,
    path,
    bytes: content.size,
    files: payload.files.map(({ name, content: { sha256 } }) => ({ name, sha256 })),
    signed: payload.key !== undefined,
    key: payload.key,
    description: `${record.name} ${record.version} for ${record.platform}, ${record.base ? `from ${record.base.version}` : 'full'}`,
  };
}
