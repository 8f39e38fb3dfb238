import inc from 'semver/functions/inc.js';
import type { Context } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import { checkRefName } from '../../git/remote.ts';
import { recordedAt } from './commits.ts';
import {
  type Component,
  componentNamed,
  contains,
  openProduct,
  type Product,
  type TrainOptions,
  tipOf,
} from './product.ts';
import { type Member, memberOf, readState, requireSettled, requireTrain, type Train } from './state.ts';
import { saveAndShow, statusOf, type TrainStatus } from './status.ts';
import { checkVersion, compareNames, finalOf, finalTags, seriesBranchOf, seriesOf } from './versions.ts';

export interface TrainStartOptions extends TrainOptions {
  /** The version of the product, which is that of the integration repository. */
  version: string;
  /** Each as `COMPONENT=VERSION`. */
  set?: string[];
  /** Replace a train that is not finished. */
  force?: boolean;
}

export function parseAssignments(texts: string[] | undefined, flag: string): Map<string, string> {
  const pairs = (texts ?? []).map((text): [string, string] => {
    const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
    if (name) return [name, value];
    throw new DeltashipError('USAGE', `${flag} cannot be ${JSON.stringify(text)}.`, 'Write it as NAME=VALUE.');
  });
  return new Map(pairs);
}

export async function start(options: TrainStartOptions, context: Context): Promise<TrainStatus> {
  const version = checkVersion(options.version);
  const product = await openProduct(options, context);
  const given = parseAssignments(options.set, '--set');
  for (const [name, text] of given) {
    checkVersion(text);
    if (componentNamed(product, name) === product.integration && text !== version) {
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
    if (isSame) return statusOf(product, state);
    if (!old.finished) {
      throw new DeltashipError(
        'TRAIN_STATE',
        `The train for ${old.version} is not finished.`,
        'Finish it, or add --force to replace it.',
      );
    }
  }
  requireSettled(state);
  await requireUntagged(product.integration, version);

  const members: Train['members'] = {};
  for (const component of product.components) {
    const chosen = component === product.integration ? version : given.get(component.name);
    members[component.name] = await memberFor(component, chosen ?? (await inferVersion(product, component, version)));
  }
  const carried = old && finalOf(old.version) === finalOf(version) ? old : undefined;
  if (old?.buildTags.length && !carried)
    context.log.warn(`The build tags of ${old.version} were not purged, and stay.`);
  const train = { version, members, buildTags: carried?.buildTags ?? [], finished: false };
  return saveAndShow(product, { format: 1, train, parameters: !old || carried ? state.parameters : undefined });
}

export async function requireUntagged(component: Component, version: string): Promise<void> {
  if (!(await component.refs()).tags.has(version)) return;
  const message = `${component.name} has released ${version} already.`;
  throw new DeltashipError('TAG_EXISTS', message, 'A tag is never moved. Start a train with another version.');
}

async function memberFor(component: Component, version: string): Promise<Member> {
  const { branches, tags } = await component.refs();
  const series = seriesBranchOf(version);
  const branch = branches.has(series) ? series : await usualBranch(component);
  await tipOf(component, branch);
  return { version, changes: !tags.has(version), branch, local: false };
}

async function usualBranch({ name, settings, refs }: Component): Promise<string> {
  return checkRefName(settings.branch ?? (await refs()).defaultBranch ?? 'main', `The branch of ${name}`);
}

/** The component's last release if its branch has nothing newer, and otherwise the next. */
async function inferVersion(product: Product, component: Component, version: string): Promise<string> {
  const { tags } = await component.refs();
  const isPatch = !finalOf(version).endsWith('.0');
  const shipped = isPatch ? await shippedInSeries(product, component, version) : undefined;
  const last = finalTags(tags.keys()).find((tag) => !shipped || seriesOf(tag) === seriesOf(shipped));
  if (!last) return version;
  const next = `${last.startsWith('v') ? 'v' : ''}${inc(last, isPatch ? 'patch' : 'minor')}`;
  const tip = await tipOf(component, (await memberFor(component, next)).branch);
  if (await contains(product, component, tags.get(last) as string, tip)) return last;
  return next + version.slice(finalOf(version).length);
}

/** The component's version in the product's last release of this series. */
async function shippedInSeries(product: Product, { name }: Component, version: string): Promise<string | undefined> {
  const { tags } = await product.integration.refs();
  const previous = finalTags(tags.keys()).find(
    (tag) => seriesOf(tag) === seriesOf(version) && compareNames(tag, version) < 0,
  );
  const recorded = previous && (await recordedAt(product, tags.get(previous) as string, name));
  return recorded ? finalTags([recorded])[0] : undefined;
}

/** Moves the train, and every component that is at a pre-release, to the final version. */
export async function promote(options: TrainOptions, context: Context): Promise<TrainStatus> {
  const product = await openProduct(options, context);
  const state = await readState(product);
  const train = requireTrain(product, state);
  const version = finalOf(train.version);
  if (version === train.version) return statusOf(product, state);
  await requireUntagged(product.integration, version);
  const members: Train['members'] = {};
  for (const { name, refs } of product.components) {
    const member = memberOf(train, name);
    const final = finalOf(member.version);
    members[name] = { ...member, version: final, changes: !(await refs()).tags.has(final) };
  }
  return saveAndShow(product, { ...state, train: { ...train, version, members, finished: false } });
}
