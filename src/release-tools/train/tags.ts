import type { Context } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import { checkRefName } from '../../git/remote.ts';
import { splitLines } from '../../git/repository.ts';
import { toImageVersions } from './image-versions.ts';
import type { Component, Product, TrainOptions } from './product.ts';
import { runPushStep, type TrainStepResult } from './pushes.ts';
import { findBuildCommit, findTip, requireTip, requireUntagged } from './refs.ts';
import { type NewRef, requireMember, requireTrain, type Train } from './state.ts';

/** The options of `train.dated`. */
export interface TrainDatedOptions extends TrainOptions {
  /** The tag. Default: `saas-vYYYY.MM.DD`, in UTC. */
  name?: string;
}

/** Plans a tag for each component that `choose` gives one for. That of the integration repository pins the others. */
async function planTags(
  product: Product,
  choose: (component: Component) => Promise<{ name: string; commit: string } | undefined>,
): Promise<NewRef[]> {
  const refs: NewRef[] = [];
  for (const component of product.components) {
    const chosen = await choose(component);
    if (!chosen) continue;
    const earlier = Object.fromEntries(refs.map((ref) => [ref.component, ref.name]));
    const pins = component === product.integration && (await toImageVersions(product, chosen.commit, earlier));
    refs.push({ component: component.name, kind: 'tag', ...chosen, ...(pins && { pins }) });
  }
  return refs;
}

/**
 * Pushes the next `VERSION-buildN` tag to each component that changes. If no branch has moved, the last build stands.
 */
export function pushBuildTags(options: TrainOptions, context: Context): Promise<TrainStepResult> {
  return runPushStep('tag', options, context, async (product, state) => {
    const train = requireTrain(product, state);
    const planBuild = (number: number): Promise<NewRef[]> =>
      planTags(product, async (component) => {
        const member = requireMember(train, component.name);
        if (member.changes) await requireUntagged(component, member.version);
        const name = member.changes ? `${member.version}-build${number}` : member.version;
        return { name, commit: await findBuildCommit(component, member) };
      });
    const number = await findLastBuildNumber(product, train);
    const again = await planBuild(number);
    const isLastBuild = again.every(({ name, commit }, index) => {
      const built = train.lastBuild?.[index];
      return built?.name === name && built.commit === commit;
    });
    if (isLastBuild) {
      context.log.info(`No branch has moved since build ${number}.`);
      if (train.buildTags.length > 0) return { refs: train.lastBuild ?? again, train };
    }
    const refs = await planBuild(number + 1);
    const buildTags = [...train.buildTags, ...refs.filter(({ component }) => requireMember(train, component).changes)];
    return { refs, train: { ...train, lastBuild: refs, buildTags } };
  });
}

/** Finds the highest build number in the remotes, the clones and the state, so that no number is used twice. */
async function findLastBuildNumber({ components }: Product, train: Train): Promise<number> {
  let highest = 0;
  for (const { name, repository, refs } of components) {
    const { version, changes } = requireMember(train, name);
    if (!changes) continue;
    const known = [...train.buildTags, ...(train.lastBuild ?? [])].filter(({ component }) => component === name);
    const local = splitLines(await repository.git(['for-each-ref', '--format=%(refname:strip=2)', 'refs/tags']));
    for (const each of [...(await refs()).tags.keys(), ...local, ...known.map((ref) => ref.name)]) {
      const [, tagged, number] = /^(.*)-build(\d{1,9})$/.exec(each) ?? [];
      if (tagged === version) highest = Math.max(highest, Number(number));
    }
  }
  return highest;
}

/** Pushes the final tags, on the commits of the last build, and marks the train as finished. */
export function pushFinalTags(options: TrainOptions, context: Context): Promise<TrainStepResult> {
  return runPushStep('finish', options, context, async (product, state) => {
    const train = requireTrain(product, state);
    const refs = await planTags(product, async ({ name }) => {
      const built = train.lastBuild?.find(({ component }) => component === name);
      if (built) return { name: requireMember(train, name).version, commit: built.commit };
      throw new DeltashipError(
        'TRAIN_STATE',
        `${train.version} has no build to release.`,
        'Run "deltaship train tag" first.',
      );
    });
    return { refs, train: { ...train, finished: true } };
  });
}

/** Tags the staging branches. It needs no train, and leaves one as it is. */
export function pushDatedTags(options: TrainDatedOptions, context: Context): Promise<TrainStepResult> {
  return runPushStep('dated', options, context, async (product, { train }) => {
    const today = new Date().toISOString().slice(0, 10).replaceAll('-', '.');
    const name = checkRefName(options.name ?? `saas-v${today}`, 'The tag');
    const refs = await planTags(product, async (component) => {
      const configured = component.settings['staging-branch'];
      if (configured || component === product.integration || (await findTip(component, 'staging'))) {
        return { name, commit: await requireTip(component, configured ?? 'staging') };
      }
      context.log.warn(`${component.name} has no staging branch, and is left out.`);
      return undefined;
    });
    return { refs, train };
  });
}
