import { requireVariable, run } from './programs.ts';

const FINAL_TAG = /^v\d+\.\d+\.\d+$/;

/** Runs git with the job's token, which the checkout does not keep. */
function git(...args: string[]): string {
  const credential = Buffer.from(`x-access-token:${requireVariable('GITHUB_TOKEN')}`).toString('base64');
  return run('git', args, {
    GIT_CONFIG_COUNT: '1',
    GIT_CONFIG_KEY_0: `http.${requireVariable('GITHUB_SERVER_URL')}/.extraheader`,
    GIT_CONFIG_VALUE_0: `Authorization: Basic ${credential}`,
  });
}

/** Reads the commit of each of the remote's tags. An annotated tag's is on a second line, which ends in ^{}. */
function readRemoteTags(): Map<string, string> {
  const lines = git('ls-remote', '--tags', 'origin').matchAll(/^(\w+)\trefs\/tags\/([^^\n]+)/gm);
  return new Map([...lines].map(([, commit = '', name = '']) => [name, commit]));
}

/** Reads the commit that is being released. */
export function readHead(): string {
  return git('rev-parse', 'HEAD');
}

/** Fails if the remote has the tag on another commit. */
export function requireFreeTag(tag: string): void {
  const commit = readRemoteTags().get(tag);
  if (!commit || commit === readHead()) return;
  throw new Error(
    `${tag} is on another commit, ${commit.slice(0, 7)}. Run that commit's job again, or raise the version.`,
  );
}

/** Pushes a tag on HEAD, unless the remote has it there already. */
export function pushTag(tag: string): void {
  if (readRemoteTags().get(tag) !== readHead()) git('push', 'origin', `HEAD:refs/tags/${tag}`);
}

/** Points a tag at HEAD, wherever it was. */
export function moveTag(tag: string): void {
  git('push', '--force', 'origin', `HEAD:refs/tags/${tag}`);
}

/** Finds the major tag that is to follow a version, such as `v1`. None follows a pre-release, or goes backwards. */
export function findMajorTag(version: string): string | undefined {
  const [tag, major] = [`v${version}`, `v${version.split('.')[0]}`];
  const isHigher = (other: string): boolean =>
    FINAL_TAG.test(other) && other.startsWith(`${major}.`) && other.localeCompare(tag, 'en', { numeric: true }) > 0;
  return FINAL_TAG.test(tag) && ![...readRemoteTags().keys()].some(isHigher) ? major : undefined;
}
