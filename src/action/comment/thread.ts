import { GitHub } from '@actions/github/lib/utils';
import * as z from 'zod/mini';
import type { GitHubClient } from '../../github/client.ts';
import type { GitHubConnection } from '../../github/connection.ts';
import { getErrorReply } from '../../github/errors.ts';
import type { SizeComment } from './body.ts';

const userSchema = z.object({ login: z.string() });
const commentSchema = z.object({ id: z.number(), body: z.nullish(z.string()), user: z.nullable(userSchema) });

type IssueComment = z.infer<typeof commentSchema>;

/** What became of a comment. One is `outdated` if a later run has written its own. */
export type CommentChange = 'created' | 'updated' | 'unchanged' | 'outdated';

/** The author of what a job's own token writes. */
const ACTIONS_BOT = 'github-actions[bot]';

/** The comments of one pull request. Its calls go through our connection, for its retries, errors and certificates. */
export class CommentThread {
  readonly #connection: GitHubConnection;
  readonly #octokit: InstanceType<typeof GitHub>;
  readonly #repository: { owner: string; repo: string };
  readonly #number: number;

  constructor({ connection, repository }: GitHubClient, number: number) {
    const [owner = '', repo = ''] = repository.split('/');
    this.#connection = connection;
    this.#octokit = new GitHub(connection.createOctokitSettings());
    this.#repository = { owner, repo };
    this.#number = number;
  }

  /** Writes a comment, in place of our earlier one if there is one. Each attempt looks first, so none makes a second. */
  save({ marker, body }: SizeComment): Promise<CommentChange> {
    const { issues } = this.#octokit.rest;
    return this.#connection.retry(async () => {
      const own = await this.#findOwn(marker);
      if (own.length === 0) {
        const request = { ...this.#repository, issue_number: this.#number, body };
        await this.#connection.receive(commentSchema, issues.createComment(request));
        return 'created';
      }
      if (own.some((comment) => isFromLaterRun(comment.body ?? '', body))) return 'outdated';
      // Two jobs that began together may each have made one, and neither must keep old numbers.
      const stale = own.filter((comment) => comment.body?.trim() !== body.trim());
      for (const { id } of stale) {
        const request = { ...this.#repository, comment_id: id, body };
        await this.#connection.receive(commentSchema, issues.updateComment(request));
      }
      return stale.length > 0 ? 'updated' : 'unchanged';
    });
  }

  /** Anyone can copy the marker, and the token may edit anyone's comment, so the author counts too. */
  async #findOwn(marker: string): Promise<IssueComment[]> {
    const request = { ...this.#repository, issue_number: this.#number, per_page: 100 };
    const pages = this.#octokit.paginate(this.#octokit.rest.issues.listComments, request);
    const all = await this.#connection.receive(
      z.array(commentSchema),
      pages.then((data) => ({ data })),
    );
    const marked = all.filter(({ body }) => body?.startsWith(marker));
    const login = marked.length > 0 ? await this.#findLogin() : undefined;
    return marked.filter(({ user }) => user?.login === login);
  }

  /** Finds out whose token this is. REST tells that only of a person's, and GraphQL of an app's too. */
  async #findLogin(): Promise<string> {
    const unlessRefused = (error: unknown): undefined => {
      const reply = getErrorReply(error);
      if (!reply || ![403, 404].includes(reply.status) || reply.waitSeconds !== undefined) throw error;
    };
    const user = await this.#connection
      .receive(userSchema, this.#octokit.rest.users.getAuthenticated())
      .catch(unlessRefused);
    if (user) return user.login;
    const query = this.#octokit.graphql('{ viewer { login } }').then((data) => ({ data }));
    const app = await this.#connection.receive(z.object({ viewer: userSchema }), query).catch(unlessRefused);
    return app ? app.viewer.login.replace(/(\[bot\])?$/, '[bot]') : ACTIONS_BOT;
  }
}

/** Says whether one comment is from a later run of the workflow than another. Each names its run in its first line. */
function isFromLaterRun(body: string, other: string): boolean {
  const readRun = (text: string): number => Number(/^.*<!-- run (\d+) -->/.exec(text)?.[1]);
  return readRun(body) > readRun(other);
}
