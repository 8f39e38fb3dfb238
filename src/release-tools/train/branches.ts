import type { Context } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import { checkRefName } from '../../git/remote.ts';
import { pinnedFiles, writeCommit } from './commits.ts';
import {
  componentNamed,
  contains,
  obtain,
  openProduct,
  type Product,
  push,
  type TrainOptions,
  tipOf,
} from './product.ts';
import { runStep, type TrainStepResult } from './pushes.ts';
import { memberOf, type NewRef, readState, requireFinished, requireTrain } from './state.ts';
import { saveAndShow, type TrainStatus } from './status.ts';
import { commitFor, releasedCommit } from './tags.ts';
import { seriesBranchOf } from './versions.ts';

export interface TrainFollowOptions extends TrainOptions {
  /** Default: all. */
  components?: string[];
  /** Default: the one that each follows now. */
  branch?: string;
  /** Follow the clone's branch, not the remote's. */
  local?: boolean;
}

export async function follow(options: TrainFollowOptions, context: Context): Promise<TrainStatus> {
  const product = await openProduct(options, context);
  const state = await readState(product);
  const train = requireTrain(product, state);
  const named = (options.components ?? []).map((name) => componentNamed(product, name));
  for (const component of named.length > 0 ? named : product.components) {
    const member = memberOf(train, component.name);
    member.branch = checkRefName(options.branch ?? member.branch, '--branch');
    member.local = options.local ?? false;
    await tipOf(component, member.branch, member.local);
  }
  return saveAndShow(product, state);
}

/** Creates the `X.Y.x` branches that are missing, and follows them. */
export function branch(options: TrainOptions, context: Context): Promise<TrainStepResult> {
  return runStep('branch', options, context, async (product, state) => {
    const train = structuredClone(requireTrain(product, state));
    const refs: NewRef[] = [];
    for (const component of product.components) {
      const member = memberOf(train, component.name);
      if (member.local) {
        context.log.warn(`${component.name} follows a local branch, so it gets no series branch.`);
        continue;
      }
      const name = seriesBranchOf(member.version);
      const commit =
        train.finished && component !== product.integration
          ? await releasedCommit(component, member.version)
          : await commitFor(component, member);
      refs.push({ component: component.name, kind: 'branch', name, commit });
      member.branch = name;
    }
    return { refs, train };
  });
}

/** Writes the names of the followed branches into the files of the integration repository's branch. */
export async function record(options: TrainOptions, context: Context): Promise<TrainStepResult> {
  const product = await openProduct(options, context);
  const { integration, components } = product;
  const train = requireTrain(product, await readState(product));
  const target = memberOf(train, integration.name).branch;
  const tip = await tipOf(integration, target);
  const pins = Object.fromEntries(components.slice(0, -1).map(({ name }) => [name, memberOf(train, name).branch]));
  const files = (await obtain(product, integration, tip)) ? await pinnedFiles(product, tip, pins) : undefined;
  if (files?.size === 0) return { changes: [], dryRun: product.dryRun };
  return advance(product, target, () => writeCommit(product, [tip], `Follow the branches of ${train.version}`, files));
}

/** As `git merge -s ours`: the branch gains the release's leaf in its history, and none of its changes. */
export async function merge(options: TrainOptions, context: Context): Promise<TrainStepResult> {
  const product = await openProduct(options, context);
  const { integration } = product;
  const train = requireTrain(product, await readState(product));
  requireFinished(train);
  const target = memberOf(train, integration.name).branch;
  const tip = await tipOf(integration, target);
  const leaf = await releasedCommit(integration, train.version);
  if (await contains(product, integration, tip, leaf)) return { changes: [], dryRun: product.dryRun };
  const parent = train.lastBuild?.find(({ component }) => component === integration.name)?.commit;
  // git would count the commits below the leaf as merged, with their changes dropped.
  if (parent && (await contains(product, integration, tip, parent)) === false) {
    const message = `${train.version} of ${integration.name} holds commits that ${integration.remote}/${target} lacks.`;
    throw new DeltashipError('GIT_NOT_READY', message, `Push or merge ${parent.slice(0, 7)} to that branch first.`);
  }
  return advance(product, target, () =>
    writeCommit(product, [tip, leaf], `Merge the tag ${train.version} into ${target}`),
  );
}

/** One push needs no saved plan: it happened or it did not, and the next run looks. */
async function advance(
  { integration, dryRun }: Product,
  target: string,
  write: () => Promise<string>,
): Promise<TrainStepResult> {
  const ref = `refs/heads/${target}`;
  const commit = dryRun ? null : await write();
  if (commit) await push(integration, [`${commit}:${ref}`]);
  return { changes: [{ component: integration.name, action: 'update', ref, commit }], dryRun };
}
