import { realpath } from 'node:fs/promises';
import { resolve } from 'node:path';
import { type Config, type ConfigOptions, loadConfig } from '../../config/config.ts';
import type { Context } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import { checkRefName, type RemoteRefs, readRemote } from '../../git/remote.ts';
import { firstLine, type Repository, requireRepository } from '../../git/repository.ts';
import { unlessMissing } from '../../io/files.ts';

/** The options that every step of a release train takes. */
export interface TrainOptions extends ConfigOptions {
  /** The train's state file. Default: `deltaship-train.json` in the git folder of the integration repository. */
  state?: string;
  /** Change nothing, in the clones, the state or anywhere else. */
  dryRun?: boolean;
}

/** One repository of the product, with its clone and its remote. */
export interface Component {
  name: string;
  settings: NonNullable<Config['components']>[string];
  repository: Repository;
  remote: string;
  /** Gives the remote's branches and tags, as they were when this was first called. */
  refs(): Promise<RemoteRefs>;
}

/** The repositories that a train releases together, opened for one job. */
export interface Product {
  config: Config;
  /** Every component. The integration repository comes last, so that its tag never pins one that is not there yet. */
  components: Component[];
  /** The component that holds `deltaship.yaml`, and whose Compose files pin the others. */
  integration: Component;
  statePath: string;
  dryRun: boolean;
  context: Context;
}

/** Reads the configuration, and opens the clone of each component. */
export async function openProduct(options: TrainOptions, context: Context): Promise<Product> {
  const config = await loadConfig(options);
  const entries = Object.entries(config?.components ?? {});
  const own = entries.filter(
    ([, { repository }]) => repository && resolve(config?.folder ?? '', repository) === config?.folder,
  );
  if (!config || own.length !== 1) {
    const message = config
      ? `${config.path} must have one component whose repository is ".", and has ${own.length}.`
      : 'A release train needs a deltaship.yaml, and there is none here.';
    throw new DeltashipError('CONFIG_INVALID', message, 'See docs/release-tools.md, or name the file with --config.');
  }
  const components: Component[] = [];
  for (const [name, settings] of [...entries.filter((entry) => entry !== own[0]), ...own]) {
    const component = await openComponent(name, settings, config, context);
    const twin = components.find(({ repository }) => repository.root === component.repository.root);
    if (twin) {
      const message = `${twin.name} and ${name} are both in the repository ${twin.repository.root}.`;
      throw new DeltashipError('CONFIG_INVALID', message, 'Make them one component with several images.');
    }
    components.push(component);
  }
  const integration = components.at(-1) as Component;
  const { root, git } = integration.repository;
  const statePath = options.state
    ? resolve(options.state)
    : resolve(root, firstLine(await git(['rev-parse', '--git-common-dir'])), 'deltaship-train.json');
  return { config, components, integration, statePath, dryRun: options.dryRun ?? false, context };
}

async function openComponent(
  name: string,
  settings: Component['settings'],
  config: Config,
  context: Context,
): Promise<Component> {
  const folder = resolve(config.folder, settings.repository ?? `../${name}`);
  if (!(await unlessMissing(realpath(folder)))) {
    const hint = `Clone it there, or set its "repository" in ${config.path}.`;
    throw new DeltashipError('FILE_NOT_FOUND', `There is no clone of ${name} at ${folder}.`, hint);
  }
  const repository = await requireRepository(folder, context);
  const remote = checkRefName(settings.remote ?? 'origin', `The remote of ${name}`);
  let refs: Promise<RemoteRefs> | undefined;
  return { name, settings, repository, remote, refs: () => (refs ??= readRemote(repository, remote)) };
}

/** Gives the component that has this name, and fails if there is none. */
export function requireComponent({ components }: Product, name: string): Component {
  const component = components.find((each) => each.name === name);
  if (component) return component;
  const hint = `Use one of: ${components.map((each) => each.name).join(', ')}.`;
  throw new DeltashipError('COMPONENT_UNKNOWN', `There is no component ${JSON.stringify(name)}.`, hint);
}
