import * as z from 'zod/mini';
import { DeltashipError } from '../core/errors.ts';
import type { GitHubClient } from './client.ts';

const replySchema = z.object({ id: z.optional(z.number()) });

/** Fails where an attestation is certain to be refused. Whether the token may write one shows only once it tries. */
export function checkCanAttest({ connection, hasToken, repository }: GitHubClient): void {
  if (connection.isEnterpriseServer) {
    throw new DeltashipError('USAGE', 'GitHub Enterprise Server stores no attestations.', 'Leave out --attest.');
  }
  if (hasToken) return;
  const hint = 'Set GITHUB_TOKEN to a token with the permission "attestations: write".';
  throw new DeltashipError('USAGE', `Storing an attestation in ${repository} needs a GitHub token.`, hint);
}

/** Stores a Sigstore bundle as an attestation, and gives its page. After a lost reply it may be there twice, to no harm. */
export async function storeAttestation({ connection }: GitHubClient, bundle: object): Promise<string> {
  const { id } = await connection.retry(() =>
    connection.call(replySchema, (api, at) => api.repos.createAttestation({ ...at, bundle })),
  );
  return `${connection.webUrl}/attestations${id === undefined ? '' : `/${id}`}`;
}
