import type { Context } from '../../core/context.ts';
import { resolveCommit } from '../../git/repository.ts';
import type { Component, TrainOptions } from './product.ts';
import { openProduct } from './product.ts';
import type { TrainChange, TrainStepResult } from './pushes.ts';
import { isAsPlanned } from './pushes.ts';
import { pushRefspecs } from './refs.ts';
import { readState, requireFinished, requireTrain, saveState } from './state.ts';

/** The options of `train.purge`. */
export interface TrainPurgeOptions extends TrainOptions {
  /** Purge although the train is not finished. */
  force?: boolean;
}

/** Deletes the build tags that this train made, and no tag of the same name that someone else did. */
export async function purgeBuildTags(options: TrainPurgeOptions, context: Context): Promise<TrainStepResult> {
  const product = await openProduct(options, context);
  const state = await readState(product);
  const train = requireTrain(product, state);
  if (!options.force) requireFinished(train, 'Run "deltaship train finish" first, or add --force.');
  const plans: { component: Component; remote: Map<string, string>; local: string[] }[] = [];
  for (const component of product.components) {
    const plan = { component, remote: new Map<string, string>(), local: [] as string[] };
    for (const built of train.buildTags.filter((each) => each.component === component.name)) {
      const ref = `refs/tags/${built.name}`;
      const { tags, tagObjects } = await component.refs();
      const theirs = tags.get(built.name);
      const ours = await resolveCommit(component.repository, ref);
      if (theirs && (await isAsPlanned(product, built, theirs)))
        plan.remote.set(ref, tagObjects.get(built.name) ?? theirs);
      else if (theirs)
        context.log.warn(`${built.name} of ${component.name} is not where this train put it, and stays.`);
      if (ours && (await isAsPlanned(product, built, ours))) plan.local.push(built.name);
    }
    plans.push(plan);
  }
  const changes: TrainChange[] = [];
  for (const { component, remote, local } of plans) {
    for (const ref of remote.keys()) changes.push({ component: component.name, action: 'delete', ref, commit: null });
    if (product.dryRun) continue;
    const deletions = [...remote.keys()].map((ref) => `:${ref}`);
    if (deletions.length > 0) await pushRefspecs(component, deletions, remote);
    if (local.length > 0) await component.repository.git(['tag', '--delete', '--', ...local]);
  }
  await saveState(product, { ...state, train: { ...train, buildTags: [] } });
  return { changes, dryRun: product.dryRun };
}
