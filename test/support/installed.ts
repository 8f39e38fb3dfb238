import { delimiter, join } from 'node:path';
import { CHECKOUT } from './application.ts';
import { run } from './programs.ts';
import { scratchFolder } from './scratch.ts';

/** Takes away the development Node, which npm puts first on the path. The host's own is then found. */
export const withoutOurNode = (path) =>
  path
    .split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter);

/** The variables of a user who has no checkout. */
export const userEnv = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('npm_'))),
  PATH: withoutOurNode(process.env.PATH),
};

export async function packed() {
  const folder = scratchFolder();
  return join(
    folder,
    await run('npm', ['pack', '--silent', '--pack-destination', folder], { cwd: CHECKOUT, env: userEnv }),
  );
}

/** The ways to get the package. The git URL gives the last commit, not the work tree. */
export const SOURCES = { 'a packed file': packed, 'a git URL': () => `git+file://${CHECKOUT}` };

/** Installs the command as the README says, outside the checkout, and gives the folder that holds it. */
export async function installCommand(source) {
  const prefix = scratchFolder();
  await run('npm', ['install', '--global', '--offline', '--prefix', prefix, await SOURCES[source]()], {
    cwd: prefix,
    env: userEnv,
  });
  return join(prefix, 'bin');
}
