import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import * as z from 'zod/mini';
import type { Context } from '../core/context.ts';
import { DeltashipError, errorMessage } from '../core/errors.ts';
import { isTransientFailure, isTransientStatus } from '../http/failures.ts';
import { warnOfPlainHttp } from '../http/url.ts';
import type { Chunks } from '../io/content.ts';
import { GitHubConnection } from './connection.ts';
import { getErrorReply } from './errors.ts';
import { githubReleaseSchema, parseAssetSha256, type ReleaseReply, repositorySchema, runSchema } from './schemas.ts';

/** The options that name a GitHub repository and say how to reach it. */
export interface GitHubOptions {
  /** The repository, as `owner/repo`. Default: GITHUB_REPOSITORY. */
  githubRepository?: string;
  /** Default: GITHUB_TOKEN, then GH_TOKEN. A public repository can be read without one. */
  githubToken?: string;
  /** Default: GITHUB_API_URL, then https://api.github.com. */
  githubApiUrl?: string;
}

/** A file of a GitHub release. */
export interface GitHubAsset {
  id: number;
  name: string;
  size: number;
  sha256?: string;
}

/** A GitHub release, with those of its assets that were uploaded whole. */
export interface GitHubRelease {
  id: number;
  tag: string;
  url: string;
  assets: GitHubAsset[];
}

/** A request to start a GitHub Actions workflow. */
export interface WorkflowDispatch {
  /** The workflow's file, such as `release.yml`. */
  workflow: string;
  ref: string;
  inputs?: Record<string, string>;
}

/** Creates the client of the repository that the options or the environment name. Nothing is sent yet. */
export function connectGitHub(options: GitHubOptions, context: Context, { ca }: { ca?: string } = {}): GitHubClient {
  const { env, log } = context;
  const token = (options.githubToken || env.GITHUB_TOKEN || env.GH_TOKEN)?.trim() || undefined;
  if (token) log.secret(token);
  if (token && !/^[!-~]+$/.test(token)) {
    const message = 'The GitHub token holds spaces or other characters that no token has.';
    throw new DeltashipError('USAGE', message, 'Set GITHUB_TOKEN to the token alone, on one line.');
  }
  const repository = options.githubRepository || env.GITHUB_REPOSITORY;
  const [, owner, repo] = /^([\w-]+)\/(?!\.\.?$)([\w.-]+)$/.exec(repository ?? '') ?? [];
  if (!owner || !repo) {
    const message = repository
      ? `"${hideSecrets(repository)}" is not a GitHub repository.`
      : 'No GitHub repository is named.';
    throw new DeltashipError('USAGE', message, 'Give it as owner/repo, with --repository or GITHUB_REPOSITORY.');
  }
  const apiUrl = parseApiUrl(options.githubApiUrl || env.GITHUB_API_URL || 'https://api.github.com');
  if (token) warnOfPlainHttp(apiUrl, 'the GitHub token', log);
  const connection = new GitHubConnection({ apiUrl, owner, repo, token, ca }, context);
  return new GitHubClient(connection, `${owner}/${repo}`, token !== undefined);
}

/** A client of one repository on GitHub. */
export class GitHubClient {
  readonly connection: GitHubConnection;
  readonly repository: string;
  readonly hasToken: boolean;

  constructor(connection: GitHubConnection, repository: string, hasToken: boolean) {
    this.connection = connection;
    this.repository = repository;
    this.hasToken = hasToken;
  }

  /** Finds the published release of a tag. */
  findRelease(tag: string): Promise<GitHubRelease | undefined> {
    return this.#find(() =>
      this.connection.call(githubReleaseSchema, (api, at) => api.repos.getReleaseByTag({ ...at, tag })),
    );
  }

  /** Finds the release that is marked as the latest, which need not have the highest version. */
  findLatestRelease(): Promise<GitHubRelease | undefined> {
    return this.#find(() => this.connection.call(githubReleaseSchema, (api, at) => api.repos.getLatestRelease(at)));
  }

  /** Says whether the repository has a git tag. */
  async hasTag(tag: string): Promise<boolean> {
    const { connection } = this;
    try {
      await connection.retry(() =>
        connection.call(z.unknown(), (api, at) => api.git.getRef({ ...at, ref: `tags/${tag}` })),
      );
      return true;
    } catch (error) {
      if (getErrorReply(error)?.status !== 404) throw error;
      return false;
    }
  }

  /** Throws unless the repository exists and the caller may see it. */
  async checkRepository(): Promise<void> {
    await this.connection.retry(() => this.connection.call(repositorySchema, (api, at) => api.repos.get(at)));
  }

  /**
   * Streams an asset, and resumes after a dropped connection. It fails at the end if the size or digest is not the
   * asset's.
   */
  async *download(asset: GitHubAsset): Chunks {
    const hash = createHash('sha256');
    let received = 0;
    for await (const chunk of this.connection.downloadAsset(asset)) {
      received += chunk.length;
      if (received > asset.size) break;
      hash.update(chunk);
      yield chunk;
    }
    if (received !== asset.size || (asset.sha256 && hash.digest('hex') !== asset.sha256)) {
      const message = `The download of ${asset.name} does not match the size and digest that GitHub lists for it.`;
      throw new DeltashipError('GITHUB_FAILED', message, 'Check any proxy, then run the job again.');
    }
  }

  /** Starts a workflow. It is never sent twice, as nothing tells whether the first one counted. */
  async dispatchWorkflow({ workflow, ref, inputs }: WorkflowDispatch): Promise<{ url: string }> {
    const file = posix.basename(workflow);
    const page = `${this.connection.webUrl}/actions/workflows/${encodeURIComponent(file)}`;
    // Older Enterprise servers do not know this field.
    const details = this.connection.isEnterpriseServer ? {} : { return_run_details: true };
    try {
      const reply = await this.connection.call(z.unknown(), (api, at) =>
        api.actions.createWorkflowDispatch({ ...at, workflow_id: file, ref, inputs, ...details }),
      );
      return { url: runSchema.safeParse(reply).data?.html_url ?? page };
    } catch (error) {
      const status = getErrorReply(error)?.status ?? 0;
      if (!isTransientFailure(error) && (!isTransientStatus(status) || status === 429)) throw error;
      const message = `${file} may or may not have started. ${errorMessage(error)}`;
      throw new DeltashipError('GITHUB_FAILED', message, `Look at ${page} before you start it again.`);
    }
  }

  async #find(get: () => Promise<ReleaseReply>): Promise<GitHubRelease | undefined> {
    try {
      const release = await this.connection.retry(get);
      return release.draft ? undefined : toGitHubRelease(release);
    } catch (error) {
      if (getErrorReply(error)?.status !== 404) throw error;
      // A repository that is hidden from the caller gives 404 too, and must not pass for one with no release.
      await this.checkRepository();
      return undefined;
    }
  }
}

/** Turns GitHub's description of a release into ours. */
export function toGitHubRelease({ id, tag_name: tag, html_url: url, assets }: ReleaseReply): GitHubRelease {
  const whole = assets
    .filter(({ state }) => state === 'uploaded')
    .map((asset) => ({ id: asset.id, name: asset.name, size: asset.size, sha256: parseAssetSha256(asset) }));
  return { id, tag, url, assets: whole };
}

function parseApiUrl(text: string): URL {
  if (/^https?:\/\/[^@?#]+$/.test(text) && URL.canParse(text)) return new URL(text);
  const hint = 'Give an https URL with no user name or query, such as https://github.example.com/api/v3.';
  throw new DeltashipError('USAGE', `"${hideSecrets(text)}" is not the address of GitHub's API.`, hint);
}

/** Hides what precedes an `@` or follows a `?` or `#`, as it may be a password or a token. */
function hideSecrets(text: string): string {
  return text.replace(/.*@/s, '***@').replace(/([?#]).*/s, '$1***');
}
