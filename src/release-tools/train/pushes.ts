import type { Context } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import { firstLine, resolveCommit } from '../../git/repository.ts';
import { editPinsAtCommit, requireCommit, writeCommit } from './commits.ts';
import { type Component, openProduct, type Product, requireComponent, type TrainOptions } from './product.ts';
import { fetchMissingCommits, pushRefspecs } from './refs.ts';
import { type NewRef, readState, requireNoPendingStep, saveState, type Train, type TrainState } from './state.ts';

/** A change to one ref on a component's remote. */
export interface TrainChange {
  component: string;
  action: 'create' | 'update' | 'delete';
  /** The full name, such as `refs/tags/1.2.0-build1`. */
  ref: string;
  /** Where the ref points afterwards. It is null for a deletion, and for a commit that a dry run did not make. */
  commit: string | null;
}

/** The result of a step that pushes to the remotes. */
export interface TrainStepResult {
  /** What this run did to the remotes, or would do. */
  changes: TrainChange[];
  dryRun: boolean;
}

/** The refs that a step is to create. */
interface PushPlan {
  refs: NewRef[];
  /** The train once they are all pushed. */
  train: Train | undefined;
}

/**
 * Runs a step that creates refs in several repositories. Its plan is saved before the first push, and a later run
 * takes that plan in place of a new one, so it does not matter where the branches have gone since.
 */
export async function runPushStep(
  step: string,
  options: TrainOptions,
  context: Context,
  makePlan: (product: Product, state: TrainState) => Promise<PushPlan>,
): Promise<TrainStepResult> {
  const product = await openProduct(options, context);
  const state = await readState(product);
  const stopped = state.pending?.step === step ? state.pending : undefined;
  if (stopped) context.log.info(`Carrying on with the "train ${step}" that was stopped.`);
  else requireNoPendingStep(state);
  const { refs, train } = stopped ?? (await makePlan(product, state));

  const missing: NewRef[] = [];
  for (const ref of refs) if (!(await isPushed(product, ref))) missing.push(ref);
  const prepared: PreparedPush[] = [];
  for (const ref of missing) prepared.push(await preparePush(product, ref));

  await saveState(product, { ...state, pending: { step, refs, train } });
  if (!product.dryRun) for (const each of prepared) await sendPush(product, each);
  await saveState(product, { ...state, train, pending: undefined });
  return { changes: prepared.map(({ change }) => change), dryRun: product.dryRun };
}

/**
 * Says whether `commit` is what `ref` was planned to point at: the planned commit, or a leaf on it with the planned
 * pins.
 */
export async function isAsPlanned(product: Product, ref: NewRef, commit: string): Promise<boolean> {
  if (!ref.pins) return commit === ref.commit;
  await requireCommit(product, commit);
  if ((await resolveCommit(product.integration.repository, `${commit}^`)) !== ref.commit) return false;
  return (await editPinsAtCommit(product, commit, ref.pins)).size === 0;
}

/**
 * Says whether the remote has the ref already. It fails if a tag of that name is on another commit, there or in the
 * clone.
 */
async function isPushed(product: Product, ref: NewRef): Promise<boolean> {
  const component = requireComponent(product, ref.component);
  const { branches, tags } = await component.refs();
  if (ref.kind === 'branch') return branches.has(ref.name);
  const commit = tags.get(ref.name) ?? (await resolveCommit(component.repository, `refs/tags/${ref.name}`));
  if (!commit || (await isAsPlanned(product, ref, commit))) return tags.has(ref.name);
  const place = tags.has(ref.name) ? `on ${component.remote}` : 'in its clone';
  const message = `${component.name} has the tag ${ref.name} ${place} already, on another commit, ${commit.slice(0, 7)}.`;
  throw new DeltashipError('TAG_EXISTS', message, 'A tag is never moved. Use another version or name.');
}

interface PreparedPush {
  component: Component;
  change: TrainChange;
  /** The object to push. A dry run makes none. */
  id?: string;
  /** Whether to give the clone the tag too. */
  isNewTag?: boolean;
}

/** Makes the objects for one ref, which is everything that can fail short of the push. */
async function preparePush(
  product: Product,
  { component: owner, kind, name, commit: planned, pins }: NewRef,
): Promise<PreparedPush> {
  const component = requireComponent(product, owner);
  const { repository } = component;
  const ref = `refs/${kind === 'tag' ? 'tags' : 'heads'}/${name}`;
  const change = (commit: string | null): TrainChange => ({ component: owner, action: 'create', ref, commit });
  const own = kind === 'tag' && (await resolveCommit(repository, ref));
  if (own) return { component, change: change(own), id: ref };

  const files =
    (await fetchMissingCommits(product, component, planned)) && pins
      ? await editPinsAtCommit(product, planned, pins)
      : undefined;
  if (product.dryRun) return { component, change: change(pins ? null : planned) };
  if (kind === 'branch') return { component, change: change(planned), id: planned };
  const commit = files ? await writeCommit(product, [planned], `Pin the versions of ${name}`, files) : planned;
  const tagger = firstLine(await repository.git(['var', 'GIT_COMMITTER_IDENT']));
  const input = `object ${commit}\ntype commit\ntag ${name}\ntagger ${tagger}\n\n${owner} ${name}\n`;
  return {
    component,
    change: change(commit),
    id: firstLine(await repository.git(['mktag'], { input })),
    isNewTag: true,
  };
}

async function sendPush({ context }: Product, { component, change, id, isNewTag }: PreparedPush): Promise<void> {
  await pushRefspecs(component, [`${id}:${change.ref}`]);
  context.log.info(`Pushed ${change.ref} to ${component.name}.`);
  if (isNewTag)
    await component.repository.git(['update-ref', '--stdin'], { input: `start\ncreate ${change.ref} ${id}\ncommit\n` });
}
