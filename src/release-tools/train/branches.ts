import type { Context } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import { checkRefName } from '../../git/remote.ts';
import { editPinsAtCommit, writeCommit } from './commits.ts';
import { openProduct, type Product, requireComponent, type TrainOptions } from './product.ts';
import { runPushStep, type TrainStepResult } from './pushes.ts';
import {
  fetchMissingCommits,
  findBuildCommit,
  isInHistory,
  pushRefspecs,
  requireTagCommit,
  requireTip,
} from './refs.ts';
import { type NewRef, readState, requireFinished, requireMember, requireTrain } from './state.ts';
import { saveAndDescribe, type TrainStatus } from './status.ts';
import { toSeriesBranch } from './versions.ts';

/** The start of the message of each commit that `train record` makes. */
export const RECORD_SUBJECT = 'Follow the branches of';

/** The options of `train.follow`. */
export interface TrainFollowOptions extends TrainOptions {
  /** The components to change. Default: all. */
  components?: string[];
  /** The branch to follow. Default: the one that each follows now. */
  branch?: string;
  /** Follow the clone's branch, not the remote's. */
  local?: boolean;
}

/** Sets the branches that build tags are made from. */
export async function followBranches(options: TrainFollowOptions, context: Context): Promise<TrainStatus> {
  const product = await openProduct(options, context);
  const state = await readState(product);
  const train = requireTrain(product, state);
  const named = (options.components ?? []).map((name) => requireComponent(product, name));
  for (const component of named.length > 0 ? named : product.components) {
    const member = requireMember(train, component.name);
    member.branch = checkRefName(options.branch ?? member.branch, '--branch');
    member.local = options.local ?? false;
    await requireTip(component, member.branch, member.local);
  }
  return saveAndDescribe(product, state);
}

/** Creates the `X.Y.x` branches that are missing, and follows them. */
export function pushSeriesBranches(options: TrainOptions, context: Context): Promise<TrainStepResult> {
  return runPushStep('branch', options, context, async (product, state) => {
    const train = structuredClone(requireTrain(product, state));
    const refs: NewRef[] = [];
    for (const component of product.components) {
      const member = requireMember(train, component.name);
      if (member.local) {
        context.log.warn(`${component.name} follows a local branch, so it gets no series branch.`);
        continue;
      }
      const name = toSeriesBranch(member.version);
      const commit =
        train.finished && component !== product.integration
          ? await requireTagCommit(component, member.version)
          : await findBuildCommit(component, member);
      refs.push({ component: component.name, kind: 'branch', name, commit });
      member.branch = name;
    }
    return { refs, train };
  });
}

/** Writes the names of the followed branches into the files of the integration repository's branch. */
export async function pinFollowedBranches(options: TrainOptions, context: Context): Promise<TrainStepResult> {
  const product = await openProduct(options, context);
  const { integration, components } = product;
  const train = requireTrain(product, await readState(product));
  const branch = requireMember(train, integration.name).branch;
  const tip = await requireTip(integration, branch);
  const pins = Object.fromEntries(components.slice(0, -1).map(({ name }) => [name, requireMember(train, name).branch]));
  const files = (await fetchMissingCommits(product, integration, tip))
    ? await editPinsAtCommit(product, tip, pins)
    : undefined;
  if (files?.size === 0) return { changes: [], dryRun: product.dryRun };
  return advanceBranch(product, branch, () => writeCommit(product, [tip], `${RECORD_SUBJECT} ${train.version}`, files));
}

/**
 * Merges the integration repository's final tag into its branch, as `git merge -s ours` does. The branch gains the
 * tag's leaf commit in its history, and none of its changes.
 */
export async function mergeFinalTag(options: TrainOptions, context: Context): Promise<TrainStepResult> {
  const product = await openProduct(options, context);
  const { integration } = product;
  const train = requireTrain(product, await readState(product));
  requireFinished(train);
  const branch = requireMember(train, integration.name).branch;
  const tip = await requireTip(integration, branch);
  const leaf = await requireTagCommit(integration, train.version);
  if (await isInHistory(product, integration, tip, leaf)) return { changes: [], dryRun: product.dryRun };
  const parent = train.lastBuild?.find(({ component }) => component === integration.name)?.commit;
  // git would count the commits below the leaf as merged, with their changes dropped.
  if (parent && (await isInHistory(product, integration, tip, parent)) === false) {
    const message = `${train.version} of ${integration.name} holds commits that ${integration.remote}/${branch} lacks.`;
    throw new DeltashipError('GIT_NOT_READY', message, `Push or merge ${parent.slice(0, 7)} to that branch first.`);
  }
  return advanceBranch(product, branch, () =>
    writeCommit(product, [tip, leaf], `Merge the tag ${train.version} into ${branch}`),
  );
}

/**
 * Pushes a new commit to a branch of the integration repository. One push needs no saved plan: it happened or it did
 * not, and the next run looks.
 */
async function advanceBranch(
  { integration, dryRun }: Product,
  branch: string,
  write: () => Promise<string>,
): Promise<TrainStepResult> {
  const ref = `refs/heads/${branch}`;
  const commit = dryRun ? null : await write();
  if (commit) await pushRefspecs(integration, [`${commit}:${ref}`]);
  return { changes: [{ component: integration.name, action: 'update', ref, commit }], dryRun };
}
