import type { Environment } from '../../core/context.ts';
import type { ShipResult } from '../../index.ts';
import { sha256 } from '../../io/hash.ts';
import type { PullRequest } from '../event.ts';
import { code, element, joinBlocks, link } from '../html.ts';
import { formatSizes } from '../summary/sizes.ts';

/** The text of a comment, and the way to know an earlier one that it replaces. */
export interface SizeComment {
  /** What every comment about this application and platform starts with. It cannot be seen. */
  marker: string;
  body: string;
}

/** GitHub takes 65,536 characters, and no character is shorter than a byte. */
const MAX_COMMENT_BYTES = 65_000;

/** Formats the comment about a build's size. */
export function formatComment(result: ShipResult, { commit }: PullRequest, env: Environment): SizeComment {
  const { name, platform, version } = result;
  const { GITHUB_SERVER_URL: site, GITHUB_REPOSITORY: repository, GITHUB_RUN_ID: run = '' } = env;
  const marker = `<!-- deltaship size ${sha256(JSON.stringify([name, platform])).slice(0, 16)} -->`;
  const hasRun = /^\d+$/.test(run);
  const origin = [
    ...(commit ? ['For commit ', code(commit.slice(0, 7)), ', built as '] : ['Built as ']),
    code(version),
    ...(site && hasRun ? [' in ', link('this run', `${site}/${repository}/actions/runs/${run}`)] : []),
  ];
  const blocks = [
    { html: hasRun ? `${marker}<!-- run ${run} -->` : marker },
    element('h3', 'Update size of ', code(name), ' for ', code(platform)),
    ...formatSizes(result),
    element('p', element('sub', ...origin, '.')),
  ];
  return { marker, body: joinBlocks(blocks, MAX_COMMENT_BYTES) };
}
