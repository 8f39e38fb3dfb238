import { join, resolve } from 'node:path';
import { type ConfigOptions, loadConfig } from '../../config/config.ts';
import type { Context } from '../../core/context.ts';
import { DeltashipError, IncompleteJobError } from '../../core/errors.ts';
import { isCheckout, requireRepository } from '../../git/repository.ts';
import { folderTree } from '../../io/file-tree.ts';
import { type CheckedOut, compareCheckout } from './checked-out.ts';
import { repin } from './edit.ts';
import { type Pin, type PinSource, readPins, versionOf } from './read.ts';
import { replaceFiles } from './rewrite.ts';
import { agreedVersion, componentNamed, pinsNamed } from './select.ts';

export interface GetVersionOptions extends ConfigOptions {
  /** A component, a repository, an image or its last path part, a service or a container. */
  name: string;
}

export interface GetVersionResult {
  name: string;
  version: string;
}

export interface SetVersionOptions extends GetVersionOptions {
  version: string;
  dryRun?: boolean;
}

export interface SetVersionResult extends GetVersionResult {
  /** The services whose image moves, with the tag that each had. */
  changes: { service: string; image: string; previous: string }[];
  /** The files that change, from the folder of the Compose files. */
  files: string[];
  written: boolean;
}

export interface VerifyVersionsOptions extends ConfigOptions {
  /** One component. With no components configured: the image built from this repository, by default of its name. */
  name?: string;
}

export interface VerifyVersionsResult {
  components: (CheckedOut & { name: string; recorded: string })[];
}

interface Records extends PinSource {
  root: string;
  pins: Pin[];
}

export async function getVersion(options: GetVersionOptions, context: Context): Promise<GetVersionResult> {
  const { name } = options;
  return { name, version: requireVersion(await readRecords(options, context), name) };
}

export async function setVersion(options: SetVersionOptions, context: Context): Promise<SetVersionResult> {
  const { name, version, dryRun } = options;
  const records = await readRecords(options, context);
  if (pinsNamed(records.pins, name, records.config).length === 0) throw notRecorded(records, name);
  const { files, moved } = await repin(records, records.pins, new Map([[name, version]]));
  if (!dryRun)
    await replaceFiles(
      [...files].map(([path, bytes]) => [join(records.root, path), bytes]),
      context.signal,
    );
  const changes = moved.map((pin) => ({ service: pin.service, image: pin.image, previous: versionOf(pin) }));
  return { name, version, changes, files: [...files.keys()].sort(), written: !dryRun };
}

export async function verifyVersions(options: VerifyVersionsOptions, context: Context): Promise<VerifyVersionsResult> {
  const records = await readRecords(options, context);
  const components: VerifyVersionsResult['components'] = [];
  for (const [name, folder] of await clonesToVerify(records, options.name, context)) {
    const recorded = requireVersion(records, name);
    components.push({ name, recorded, ...(await compareCheckout(await requireRepository(folder, context), recorded)) });
  }
  const wrong = components
    .filter(({ status }) => status === 'differs')
    .map(({ name, recorded, refs }) => `${name} is recorded as ${recorded}, but its clone is at ${refs.join(', ')}`);
  if (wrong.length === 0) return { components };
  const hint = 'Check out the recorded ref, or record this one with "deltaship version set".';
  throw new IncompleteJobError(new DeltashipError('VERSION_MISMATCH', `${wrong.join('; ')}.`, hint), { components });
}

async function clonesToVerify(
  records: Records,
  name: string | undefined,
  context: Context,
): Promise<[string, string][]> {
  const { root, pins, config } = records;
  if (!config?.components) return [[name ?? (await requireRepository(root, context)).name, root]];
  const all = Object.keys(config.components);
  const recorded = all.filter((each) => pinsNamed(pins, each, config).length > 0);
  const chosen = name === undefined ? recorded : [componentNamed(name, config) ?? name];
  if (chosen.length === 0) throw notRecorded(records, all.join('", "'));
  return chosen.map((component) => {
    if (!all.includes(component)) {
      const message = `${config.path} has no component "${component}".`;
      throw new DeltashipError('COMPONENT_UNKNOWN', message, `Use one of: ${all.join(', ')}.`);
    }
    const folder = resolve(root, config.components?.[component]?.repository ?? `../${component}`);
    if (folder === root || isCheckout(folder)) return [component, folder];
    const hint = `Clone it there, or set its "repository" in ${config.path}.`;
    throw new DeltashipError('GIT_FAILED', `There is no clone of ${component} at ${folder}.`, hint);
  });
}

async function readRecords(options: ConfigOptions, { env }: Context): Promise<Records> {
  const config = await loadConfig(options);
  // A file that only holds defaults for `ship` does not say where the Compose files are.
  const root = config?.components || config?.['other-components'] ? config.folder : resolve(options.folder ?? '.');
  const variables = new Map(Object.entries(env).filter((entry): entry is [string, string] => entry[1] !== undefined));
  const source = { tree: folderTree(root), variables, config };
  return { ...source, root, pins: await readPins(source) };
}

function requireVersion(records: Records, name: string): string {
  const version = agreedVersion(pinsNamed(records.pins, name, records.config), name);
  if (version === undefined) throw notRecorded(records, name);
  return version;
}

function notRecorded({ root, pins }: Records, name: string): DeltashipError {
  const services = [...new Set(pins.map(({ service }) => service))].sort();
  const hint =
    services.length > 0
      ? `Name an image, a container or one of the services: ${services.join(', ')}.`
      : 'Run it in the folder that has the Compose files.';
  return new DeltashipError('COMPONENT_UNKNOWN', `No file in ${root} records a version of "${name}".`, hint);
}
