import { spawnSync } from 'node:child_process';
import { requireVariable, run } from './programs.ts';

const FIRST_RELEASE =
  'npm cannot create a package by trusted publishing. Give the environment "release" a secret NPM_TOKEN that may create it, and run the job again.';

/** Reads what the registry has for a package or one of its versions. Only its "not found" gives `undefined`. */
function view(spec: string, variables: Record<string, string>): { gitHead?: string } | undefined {
  const options = { encoding: 'utf8', env: { ...process.env, ...variables } } as const;
  const { status, stdout, stderr } = spawnSync('npm', ['view', spec, '--json', '--prefer-online'], options);
  if (status === 0) return stdout.trim() ? JSON.parse(stdout) : undefined;
  if (/"code": "E404"/.test(stdout)) return undefined;
  throw new Error(`npm could not say whether it has ${spec}. Run the job again.\n${stderr}`);
}

/** Creates the variable that gives npm the token in NPM_TOKEN, if there is one, for its registry alone. */
function createLogin(): Record<string, string> {
  const token = process.env.NPM_TOKEN;
  if (!token) return {};
  const { host, pathname } = new URL(run('npm', ['config', 'get', 'registry']));
  return { [`npm_config_//${host}${pathname.replace(/\/?$/, '/')}:_authToken`]: token };
}

/** Publishes the package from `commit`, unless npm has it. It fails if npm has that version from another commit. */
export function publishPackage(name: string, version: string, commit: string): void {
  // Trusted publishing compares this with the repository of the job.
  const url = `git+${requireVariable('GITHUB_SERVER_URL')}/${requireVariable('GITHUB_REPOSITORY')}.git`;
  run('npm', ['pkg', 'set', `repository.url=${url}`]);
  const login = createLogin();
  const published = view(`${name}@${version}`, login);
  if (published?.gitHead && published.gitHead !== commit) {
    const other = published.gitHead.slice(0, 7);
    throw new Error(
      `npm has ${version} from another commit, ${other}. Run that commit's job again, or raise the version.`,
    );
  }
  if (published) return;
  if (!process.env.NPM_TOKEN && !view(name, login)) throw new Error(FIRST_RELEASE);
  run('npm', ['publish', ...(version.includes('-') ? ['--tag', 'next'] : [])], login);
}
