import * as z from 'zod/mini';
import type { GitHubConnection } from './connection.ts';
import { getErrorReply } from './errors.ts';
import { githubReleaseSchema, type ReleaseReply } from './schemas.ts';

/** The fields that say which release a draft is, under their names in GitHub's API. */
export interface DraftFields {
  tag_name: string;
  /** The commit at which GitHub is to make the tag. */
  target_commitish?: string;
  name: string;
}

/** The mark in a draft's text until it is published. It tells our draft from one that a person is writing. */
const DRAFT_MARK = '<!-- deltaship draft -->';
const DRAFT_NOTICE = 'The files of this release are being uploaded. If the job has failed, run it again.';

/** Says whether a release is a draft that deltaship made, and so may publish. */
export function isOwnDraft({ draft, body }: ReleaseReply): boolean {
  return draft && (body?.includes(DRAFT_MARK) ?? false);
}

/** Gives the text that someone has added to the notes of our draft, if any. */
export function readAddedNotes({ body }: ReleaseReply): string {
  return (body ?? '').replace(DRAFT_MARK, '').replace(DRAFT_NOTICE, '').trim();
}

/** Finds a tag's release: the published one, or else our oldest draft, or else anyone's newest. */
export async function findAnyRelease(connection: GitHubConnection, tag: string): Promise<ReleaseReply | undefined> {
  const published = await connection
    .call(githubReleaseSchema, (api, at) => api.repos.getReleaseByTag({ ...at, tag }))
    .catch((error) => (getErrorReply(error)?.status === 404 ? undefined : Promise.reject(error)));
  if (published) return published;
  // Only the list shows drafts.
  const all = await connection.call(z.array(githubReleaseSchema), async (api, at) => ({
    data: await api.paginate(api.repos.listReleases, { ...at, per_page: 100 }),
  }));
  const tagged = all.filter((release) => release.tag_name === tag);
  return tagged.find(({ draft }) => !draft) ?? tagged.findLast(isOwnDraft) ?? tagged[0];
}

/** Gives a tag's release, published or not. If there is none, it makes a draft. */
export function openRelease(connection: GitHubConnection, fields: DraftFields): Promise<ReleaseReply> {
  const body = `${DRAFT_MARK}\n${DRAFT_NOTICE}`;
  return connection.retry(
    async () =>
      (await findAnyRelease(connection, fields.tag_name)) ??
      connection.call(githubReleaseSchema, (api, at) =>
        api.repos.createRelease({ ...at, ...fields, body, draft: true }),
      ),
  );
}

/** Deletes a draft, unless it is gone already. */
export async function deleteDraft(connection: GitHubConnection, { id }: ReleaseReply): Promise<void> {
  await connection
    .retry(() => connection.call(z.unknown(), (api, at) => api.repos.deleteRelease({ ...at, release_id: id })))
    .catch((error) => (getErrorReply(error)?.status === 404 ? undefined : Promise.reject(error)));
}
