import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Context } from '../core/context.ts';
import { DeltashipError, systemCode } from '../core/errors.ts';
import { type DockerCommand, SECRET_PREFIX } from './build-command.ts';

const MAX_SHOWN_LINES = 20;
/** Such as `#7 [build 2/5] RUN make`. */
const STEP_LINE = /^#\d+ (\[[^\]]*\d+\/\d+\] .*)/;
/** The credentials of deltaship's own work, of which a build needs none. */
const WITHHELD_VARIABLE = /^(MENDER_(PAT|SIGNING_KEY)|INPUT_)/;

/** Fails unless `docker buildx` runs and reaches its builder. Gives the platforms whose programs that can run. */
export async function inspectBuilder(context: Context): Promise<string[]> {
  const { isSuccess, lines } = await runDocker({ args: ['buildx', 'inspect'], env: {} }, context);
  const problem = isSuccess ? lines.find((line) => /^Error:/.test(line)) : (lines.at(-1) ?? 'it failed');
  if (problem)
    throw await explainFailure(`docker buildx cannot reach its builder: ${problem}`, 'Start Docker.', context);
  return lines.flatMap((line) => /^Platforms:(.*)/.exec(line)?.[1]?.match(/[\w/]+/g) ?? []);
}

/** Runs a build, and shows the step that it is at. `label` says what is built, as in "web for linux/arm64". */
export async function runBuild(command: DockerCommand, label: string, context: Context): Promise<void> {
  const { log } = context;
  for (const [name, value] of Object.entries(command.env)) if (name.startsWith(SECRET_PREFIX)) log.secret(value);
  log.info(`Building ${label}.`);
  log.status?.(`Building ${label}`);
  const { isSuccess, lines } = await runDocker(command, context, (line) => {
    log.debug(line);
    const step = STEP_LINE.exec(line)?.[1];
    if (step) log.status?.(`Building ${label}: ${step}`);
  }).finally(() => log.status?.(''));
  if (isSuccess) return;
  const needsEmulator = lines.some((line) => line.includes('exec format error'));
  const hint = needsEmulator
    ? "This machine cannot run the devices' programs. Install an emulator, such as the package qemu-user-static."
    : 'Mend what the lines above say. With -v, all of its output is shown.';
  const error = await explainFailure(`docker buildx could not build ${label}`, hint, context);
  if (error.code === 'BUILD_FAILED') for (const line of lines.slice(-MAX_SHOWN_LINES)) log.error(`  ${line}`);
  throw error;
}

/** Each release of docker words a missing plugin in its own way, so this asks for the plugin's version. */
async function explainFailure(problem: string, hint: string, context: Context): Promise<DeltashipError> {
  if ((await runDocker({ args: ['buildx', 'version'], env: {} }, context)).isSuccess)
    return new DeltashipError('BUILD_FAILED', `${problem.replace(/\.$/, '')}.`, hint);
  const message = "--build needs Docker's buildx plugin, and docker does not have it.";
  return new DeltashipError('PROGRAM_MISSING', message, 'Install docker-buildx or docker-buildx-plugin.');
}

/** Runs docker, and gives the last lines that it printed. */
function runDocker(
  { args, env: added, input }: DockerCommand,
  { env, signal }: Context,
  onLine?: (line: string) => void,
): Promise<{ isSuccess: boolean; lines: string[] }> {
  const inherited = Object.entries(env).filter(([name]) => !WITHHELD_VARIABLE.test(name));
  return new Promise((resolve, reject) => {
    const child = spawn('docker', args, { env: { ...Object.fromEntries(inherited), ...added }, signal });
    const lines: string[] = [];
    for (const stream of [child.stdout, child.stderr]) {
      createInterface({ input: stream }).on('line', (line) => {
        if (!line.trim()) return;
        if (lines.push(line) > 10 * MAX_SHOWN_LINES) lines.shift();
        onLine?.(line);
      });
    }
    child.stdin.on('error', () => {}).end(input);
    child.on('close', (status) => resolve({ isSuccess: status === 0, lines }));
    child.on('error', (error) => {
      if (systemCode(error) !== 'ENOENT') return reject(error);
      const hint = 'Install Docker with its buildx plugin, or build the images elsewhere and use --no-build.';
      reject(new DeltashipError('PROGRAM_MISSING', '--build needs docker, which is not on the PATH.', hint));
    });
  });
}
