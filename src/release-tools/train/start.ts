import inc from 'semver/functions/inc.js';
import type { Context } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import { checkRefName } from '../../git/remote.ts';
import { readPinAtCommit } from './commits.ts';
import { parseNameValuePairs } from './name-value-pairs.ts';
import { type Component, openProduct, type Product, requireComponent, type TrainOptions } from './product.ts';
import { isInHistory, requireTip, requireUntagged } from './refs.ts';
import { readState, requireNoPendingStep, type Train, type TrainMember } from './state.ts';
import { describeTrain, saveAndDescribe, type TrainStatus } from './status.ts';
import {
  checkTrainVersion,
  compareVersionNames,
  findTagName,
  listFinalTags,
  readLeadingV,
  spellLike,
  toFinalVersion,
  toSeries,
  toSeriesBranch,
} from './versions.ts';

/** The options of `train.start`. */
export interface TrainStartOptions extends TrainOptions {
  /** The version of the product, which is that of the integration repository. */
  version: string;
  /** Versions to use in place of the inferred ones, each as `COMPONENT=VERSION`. */
  set?: string[];
  /** Replace a train that is not finished. */
  force?: boolean;
}

/** Starts a release train: chooses each component's version and branch, and saves them. It pushes nothing. */
export async function startTrain(options: TrainStartOptions, context: Context): Promise<TrainStatus> {
  const version = checkTrainVersion(options.version);
  const product = await openProduct(options, context);
  const given = parseNameValuePairs(options.set, '--set');
  for (const [name, text] of given) {
    checkTrainVersion(text);
    if (requireComponent(product, name) === product.integration && text !== version) {
      throw new DeltashipError(
        'USAGE',
        `${name} takes the version of the train, not ${text}.`,
        'Leave that --set out.',
      );
    }
  }
  const state = await readState(product);
  const old = state.train;
  if (old && !options.force) {
    const isSame = old.version === version && [...given].every(([name, text]) => old.members[name]?.version === text);
    if (isSame) return describeTrain(product, state);
    if (!old.finished) {
      throw new DeltashipError(
        'TRAIN_STATE',
        `The train for ${old.version} is not finished.`,
        'Finish it, or add --force to replace it.',
      );
    }
  }
  requireNoPendingStep(state);
  await requireUntagged(product.integration, version);

  const members: Train['members'] = {};
  for (const component of product.components) {
    const chosen = component === product.integration ? version : given.get(component.name);
    members[component.name] = await createMember(
      component,
      chosen ?? (await inferComponentVersion(product, component, version)),
    );
  }
  const carried = old && toFinalVersion(old.version) === toFinalVersion(version) ? old : undefined;
  if (old?.buildTags.length && !carried)
    context.log.warn(`The build tags of ${old.version} were not purged, and stay.`);
  const train = { version, members, buildTags: carried?.buildTags ?? [], finished: false };
  return saveAndDescribe(product, { format: 1, train, parameters: !old || carried ? state.parameters : undefined });
}

async function createMember(component: Component, version: string): Promise<TrainMember> {
  const { branches, tags } = await component.refs();
  const series = toSeriesBranch(version);
  const branch = branches.has(series) ? series : await findUsualBranch(component);
  await requireTip(component, branch);
  const released = findTagName(tags, version);
  return { version: released ?? version, changes: !released, branch, local: false };
}

async function findUsualBranch({ name, settings, refs }: Component): Promise<string> {
  return checkRefName(settings.branch ?? (await refs()).defaultBranch ?? 'main', `The branch of ${name}`);
}

/**
 * Gives the component's last release if its branch has nothing newer, and otherwise the next. One with no release takes
 * the train's version.
 */
async function inferComponentVersion(product: Product, component: Component, version: string): Promise<string> {
  const { tags } = await component.refs();
  const isPatch = !toFinalVersion(version).endsWith('.0');
  const shipped = isPatch ? await findVersionInSeries(product, component, version) : undefined;
  const last = listFinalTags(tags.keys()).find((tag) => !shipped || toSeries(tag) === toSeries(shipped));
  if (!last) return version;
  const next = spellLike(last, inc(last.slice(readLeadingV(last).length), isPatch ? 'patch' : 'minor') as string);
  const tip = await requireTip(component, (await createMember(component, next)).branch);
  if (await isInHistory(product, component, tags.get(last) as string, tip)) return last;
  return next + version.slice(toFinalVersion(version).length);
}

/** Finds the component's version in the product's last release of this series. */
async function findVersionInSeries(
  product: Product,
  { name }: Component,
  version: string,
): Promise<string | undefined> {
  const { tags } = await product.integration.refs();
  const previous = listFinalTags(tags.keys()).find(
    (tag) => toSeries(tag) === toSeries(version) && compareVersionNames(tag, version) < 0,
  );
  const pinned = previous && (await readPinAtCommit(product, tags.get(previous) as string, name));
  return pinned ? listFinalTags([pinned])[0] : undefined;
}
