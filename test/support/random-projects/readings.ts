// Has Compose on a device read many projects, each as its source and as what ships.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { memoryContent } from '../../../src/io/content.ts';
import { writeChunks } from '../../../src/io/files.ts';
import { createTar } from '../../../src/io/tar-writer.ts';
import { scratchFolder } from '../scratch.ts';

// The program behind `docker compose`, which starts in half the time by itself.
const COMPOSE = '/usr/libexec/docker/cli-plugins/docker-compose';

/**
 * Gives two readings for each project. `here` is of the source, with the user's environment. `there` is of what ships,
 * with none. If the project was refused, `there` is of a fresh clone, which is the best that a device could have got.
 */
export async function readOnDevice(device, cases) {
  const calls = cases.map(({ project, shipped }) => ({
    here: planSource(project),
    there: shipped ? planShipped(project, shipped) : planClone(project),
  }));
  const all = calls.flatMap(Object.values);
  const entries = all.flatMap(({ root, entries }) =>
    entries.map((each) => ({ ...each, name: `${root}/${each.name}` })),
  );
  const script = all.map(({ root, folder, env, flags }) => {
    const variables = Object.entries(env).map((pair) => pair.join('='));
    const words = ['env', '-i', `--chdir=/${root}/${folder}`, ...variables, COMPOSE, ...flags];
    return `${words.map((word) => `'${word}'`).join(' ')} config --format json >/${root}.out 2>/${root}.err || :\n`;
  });
  const archive = join(scratchFolder(), 'cases.tar');
  await writeChunks(archive, createTar([...entries, toEntry(['cases/run', script.join('')])]).read());
  await device.put(archive, '/tmp/cases.tar');
  await device.sh('rm -rf /cases; tar -xf /tmp/cases.tar -C /; sh /cases/run');
  const disk = device.hostPath('');
  return calls.map(({ here, there }) => ({ here: loadReading(disk, here), there: loadReading(disk, there) }));
}

function toEntry([name, text]) {
  return { name, content: memoryContent(text) };
}

function planSource({ seed, source, folder, isFoundByItself, options }, side = 'source') {
  const root = `cases/${seed}/${side}/shop`;
  const flags = [
    ...(isFoundByItself ? [] : options.files.flatMap((file) => ['--file', `/${root}/${file}`])),
    ...options.profiles.flatMap((profile) => ['--profile', profile]),
  ];
  const env = { ...options.env, PWD: posix.join('/', root, folder) };
  return { root, folder, flags, env, entries: Object.entries(source).map(toEntry) };
}

function planShipped({ seed }, { entries }) {
  return { root: `cases/${seed}/device/app/current`, folder: '', flags: ['--project-name', 'shop'], env: {}, entries };
}

/** The clone gets only the variables whose values deltaship writes into the files. */
function planClone(project) {
  const { options, writtenOut } = project;
  const plan = planSource(project, 'clone');
  const kept = Object.entries(plan.env).filter(([name]) => !name.startsWith('VAR'));
  const isCommitted = ({ name }) => !options.ignored.some((path) => `${name}/`.startsWith(`${path}/`));
  return {
    ...plan,
    env: { ...Object.fromEntries(kept), ...writtenOut },
    entries: plan.entries.filter(isCommitted),
  };
}

/** Gives the `config` or the `error`, and the variables that Compose found `unset`. */
function loadReading(disk, { root }) {
  const [json, log] = ['out', 'err'].map((end) => readFileSync(`${disk}/${root}.${end}`, 'utf8'));
  const unset = [...log.matchAll(/The \\"(\w+)\\" variable is not set/g)].map((match) => match[1]);
  if (!json) return { unset, error: log.replace(/^.*level=warning.*\n/gm, '') };
  const config = JSON.parse(json, (key, value) => {
    if (key.startsWith('x-')) return undefined;
    const isPath = ['source', 'file', 'device'].includes(key) && /^\/(cases\/|file)/.test(value);
    return isPath ? loadContent(disk + value) : value;
  });
  return { unset, config };
}

/** Gives a file's text, or all that a folder holds. */
function loadContent(path) {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found) return `missing-${posix.basename(path)}`;
  if (found.isFile()) return readFileSync(path, 'utf8');
  return Object.fromEntries(readdirSync(path).map((name) => [name, loadContent(join(path, name))]));
}
