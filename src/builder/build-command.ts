import type { BuildSection } from '../compose/build-section.ts';
import { errorAt, mappingEntries } from '../compose/value.ts';

/** One run of `docker`. */
export interface DockerCommand {
  args: string[];
  /** Added to its environment. The values of build arguments and secrets go here, as anyone can list arguments. */
  env: Record<string, string>;
  input?: string;
}

/** What the variables that hold a build's secrets start with. */
export const SECRET_PREFIX = 'DELTASHIP_BUILD_SECRET_';

/** The keys of `build` that are one flag for each text, for each `NAME=VALUE`, or for being true. */
const TEXT_FLAGS = {
  target: 'target',
  network: 'network',
  shm_size: 'shm-size',
  cache_from: 'cache-from',
  cache_to: 'cache-to',
  entitlements: 'allow',
  no_cache_filter: 'no-cache-filter',
};
const ENTRY_FLAGS = { labels: 'label', ulimits: 'ulimit', extra_hosts: 'add-host' };
const SWITCH_FLAGS = { no_cache: 'no-cache', pull: 'pull', privileged: 'allow=security.insecure' };
const OTHER_KEYS = [
  'context',
  'dockerfile',
  'dockerfile_inline',
  'tags',
  'args',
  'secrets',
  'ssh',
  'additional_contexts',
];
/** These change nothing that a device gets: it has one platform, runs Linux, and is sent no attestations. */
const UNUSED_KEYS = ['platforms', 'isolation', 'provenance', 'sbom'];

/** A build argument with such a name would steer docker itself if it were in the environment. */
const STEERING_NAME = /^(PATH|HOME|TMPDIR|SSH_AUTH_SOCK|(DOCKER|BUILDX|BUILDKIT_HOST|XDG|LD|DYLD)(_.*)?|\w+_PROXY)$/i;

/** Turns a service's `build` into the command that builds it for `platform`, and loads it into the engine as `tags`. */
export function toBuildCommand(section: BuildSection, tags: string[], platform: string): DockerCommand {
  refuseUnknownKeys(section);
  const { context, dockerfile, inlineDockerfile, readTexts, readEntries, isOn } = section;
  const [buildArguments, secrets] = [passArguments(section), passSecrets(section)];
  const file = inlineDockerfile === undefined ? dockerfile : '-';
  const flags = [
    ...['load', 'progress=plain', 'provenance=false', `platform=${platform}`],
    ...tags.map((tag) => `tag=${tag}`),
    ...(file ? [`file=${file}`] : []),
    ...Object.entries(TEXT_FLAGS).flatMap(([key, flag]) =>
      readTexts(key).flatMap((text) => (text ? `${flag}=${text}` : [])),
    ),
    ...Object.entries(ENTRY_FLAGS).flatMap(([key, flag]) =>
      [...readEntries(key)].map(([name, { text }]) => `${flag}=${joinEntry(name, text)}`),
    ),
    ...Object.entries(SWITCH_FLAGS).flatMap(([key, flag]) => (isOn(key) ? flag : [])),
    ...[...readEntries('ssh')].map(([id, { location }]) => `ssh=${joinEntry(id, location || undefined)}`),
    ...passContexts(section),
    ...buildArguments.args,
    ...secrets.args,
  ];
  return {
    args: ['buildx', 'build', ...flags.map((flag) => `--${flag}`), '--', context],
    env: { ...buildArguments.env, ...secrets.env },
    input: inlineDockerfile,
  };
}

function refuseUnknownKeys({ service, written }: BuildSection): void {
  const known = [...Object.keys({ ...TEXT_FLAGS, ...ENTRY_FLAGS, ...SWITCH_FLAGS }), ...OTHER_KEYS, ...UNUSED_KEYS];
  const [key, value] = mappingEntries(written).find(([name]) => !known.includes(name) && !name.startsWith('x-')) ?? [];
  if (!value) return;
  const problem = `the build of "${service}" has the key "${key}", which --build does not know`;
  throw errorAt(value, 'COMPOSE_UNSUPPORTED', problem, 'Check its spelling, or build the image yourself.');
}

function joinEntry(name: string, value: string | undefined): string {
  return value === undefined ? name : `${name}=${value}`;
}

function passArguments({ readEntries, variables }: BuildSection): DockerCommand {
  const command: DockerCommand = { args: [], env: {} };
  for (const [name, { text = variables.get(name) }] of readEntries('args')) {
    if (text === undefined) continue;
    const holdsLogin = /\/\/[^/]*@/.test(text);
    const isInEnvironment = holdsLogin || !STEERING_NAME.test(name);
    if (isInEnvironment) command.env[name] = text;
    command.args.push(`build-arg=${joinEntry(name, isInEnvironment ? undefined : text)}`);
  }
  return command;
}

function passSecrets({ service, written, readSecrets, variables }: BuildSection): DockerCommand {
  const command: DockerCommand = { args: [], env: {} };
  for (const [index, { id, file, variable = '' }] of readSecrets().entries()) {
    const [name, value] = [`${SECRET_PREFIX}${index}`, variables.get(variable)];
    if (!file && value === undefined) {
      const problem = `the build of "${service}" takes the secret "${id}" from ${variable}, which is not set`;
      throw errorAt(written, 'COMPOSE_INVALID', problem, 'Set it in the environment or in .env.');
    }
    if (!file) command.env[name] = value as string;
    // buildx reads the flag as a line of CSV.
    const fields = [`id=${id}`, file ? `src=${file}` : `env=${name}`].map((each) => `"${each.replaceAll('"', '""')}"`);
    command.args.push(`secret=${fields.join(',')}`);
  }
  return command;
}

function passContexts({ service, written, readEntries }: BuildSection): string[] {
  return [...readEntries('additional_contexts')].map(([name, { text, location }]) => {
    if (!text?.startsWith('service:')) return `build-context=${name}=${location}`;
    const problem = `the build of "${service}" takes "${name}" from another service, which --build cannot do`;
    throw errorAt(
      written,
      'COMPOSE_UNSUPPORTED',
      problem,
      'Use stages of one Dockerfile, or build the images yourself.',
    );
  });
}
