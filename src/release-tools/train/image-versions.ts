import { DeltashipError } from '../../core/errors.ts';
import { splitLines } from '../../git/repository.ts';
import { parseVersion } from '../../version/version.ts';
import { RECORD_SUBJECT } from './branches.ts';
import { readTagsAtCommit } from './commits.ts';
import type { Product } from './product.ts';
import { fetchMissingCommits } from './refs.ts';
import { listFinalTags, spellLike } from './versions.ts';

/**
 * Turns the components' git tags into the tags of their images, for the pins on `commit`. The git tag v1.0.0 often
 * gives the image tag 1.0.0, so each is written as that image's version was before. With no such model, it stays.
 */
export async function toImageVersions(
  product: Product,
  commit: string,
  gitTags: Record<string, string>,
): Promise<Record<string, string>> {
  const versions = { ...gitTags };
  const open = new Map(Object.entries(gitTags).filter(([, tag]) => parseVersion(tag)));
  for await (const earlier of listModelCommits(product, commit)) {
    const pinned = await readTagsAtCommit(product, earlier, [...open.keys()]).catch(skipUnreadable);
    for (const [name, tag] of open) {
      const model = pinned?.get(name)?.find((each) => parseVersion(each));
      if (!model) continue;
      versions[name] = spellLike(model, tag);
      open.delete(name);
    }
    if (open.size === 0) break;
  }
  return versions;
}

/**
 * Lists the commits whose pins show how versions are written, the most telling first. A branch may pin only names of
 * branches, so the last release follows it, and then what `train record` replaced. A dry run skips what the clone lacks.
 */
async function* listModelCommits(product: Product, commit: string): AsyncGenerator<string> {
  const { integration } = product;
  if (!(await fetchMissingCommits(product, integration, commit))) return;
  yield commit;
  const { tags } = await integration.refs();
  const released = tags.get(listFinalTags(tags.keys())[0] ?? '');
  if (released && (await fetchMissingCommits(product, integration, released))) yield released;
  const args = ['log', '--no-show-signature', '--no-merges', '--format=%P', `--grep=^${RECORD_SUBJECT}`, commit, '--'];
  yield* splitLines(await integration.repository.git(args));
}

/** Takes files that cannot be understood for no model. Those of the commit to tag fail later, when they are edited. */
function skipUnreadable(error: unknown): undefined {
  if (!(error instanceof DeltashipError) || error.code === 'GIT_FAILED') throw error;
}
