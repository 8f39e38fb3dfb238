import { writeFile } from 'node:fs/promises';
import * as z from 'zod/mini';
import { DeltashipError } from '../../core/errors.ts';
import { parseJson, validate } from '../../core/validate.ts';
import { unlessMissing, writeAtomically } from '../../io/files.ts';
import { readText } from '../../io/text.ts';
import type { Product } from './product.ts';

const commit = z.string().check(z.regex(/^[0-9a-f]{40,64}$/));
const refName = z.string().check(z.regex(/^[^\s:]+$/));
const texts = z.record(z.string(), z.string());

const newRefSchema = z.object({
  component: z.string(),
  kind: z.enum(['tag', 'branch']),
  name: refName,
  commit,
  /**
   * The versions to pin, by component. With these, the ref goes on a leaf: a new child of `commit` that pins them. The
   * plan names the parent and not the leaf, so any clone can carry on.
   */
  pins: z.optional(texts),
});

const memberSchema = z.object({
  version: refName,
  /** Whether the component gets a new tag. It is false where the release takes a version that exists already. */
  changes: z.boolean(),
  branch: refName,
  local: z.boolean(),
});

const trainSchema = z.object({
  version: refName,
  members: z.record(z.string(), memberSchema),
  /** The tag and commit of every component in the last build, whether it changes or not. */
  lastBuild: z.optional(z.array(newRefSchema)),
  /** The build tags that this train made and has not purged. */
  buildTags: z.array(newRefSchema),
  finished: z.boolean(),
});

const stateSchema = z.object({
  format: z.literal(1),
  train: z.optional(trainSchema),
  parameters: z.optional(texts),
  /** A step that has begun to push, and the train as it will be afterwards. */
  pending: z.optional(z.object({ step: z.string(), refs: z.array(newRefSchema), train: z.optional(trainSchema) })),
});

/** A tag or branch that a step creates in one component. */
export type NewRef = z.infer<typeof newRefSchema>;
/** A component's part in a train: its version, and the branch that it follows. */
export type TrainMember = z.infer<typeof memberSchema>;
/** One release of the product, on its way through build tags to final tags. */
export type Train = z.infer<typeof trainSchema>;
/** The contents of the train's state file. */
export type TrainState = z.infer<typeof stateSchema>;

/** Reads and checks the state file. With no file, the state is empty. */
export async function readState({ statePath }: Product): Promise<TrainState> {
  const text = await unlessMissing(readText(statePath));
  if (text === undefined) return { format: 1 };
  const refuse = (problem: string, hint = 'Restore it, or delete it and start the train again.'): Error =>
    new DeltashipError('TRAIN_STATE', `${statePath} cannot be used: ${problem}.`, hint);
  const value = parseJson(text, z.looseObject({ format: z.number() }), refuse);
  if (value.format > 1) throw refuse(`it has format ${value.format}`, 'Use the newer deltaship that wrote it.');
  return validate(value, stateSchema, refuse);
}

/** Writes the state file atomically, unless this is a dry run. */
export async function saveState({ statePath, dryRun }: Product, state: TrainState): Promise<void> {
  if (dryRun) return;
  await writeAtomically(statePath, (partial) =>
    writeFile(partial, `${JSON.stringify(state, null, 2)}\n`, { flush: true }),
  );
}

/** Fails if a step was stopped part of the way. */
export function requireNoPendingStep({ pending }: TrainState): void {
  if (!pending) return;
  const hint = `Run "deltaship train ${pending.step}" again to complete it, or "deltaship train abandon".`;
  throw new DeltashipError('TRAIN_STATE', `"train ${pending.step}" was stopped part of the way.`, hint);
}

/** Gives the state's train, and fails if there is none or a step was stopped part of the way. */
export function requireTrain({ statePath }: Product, state: TrainState): Train {
  requireNoPendingStep(state);
  if (state.train) return state.train;
  throw new DeltashipError('TRAIN_STATE', `${statePath} holds no train.`, 'Run "deltaship train start VERSION".');
}

/** Fails unless the train's final tags have been pushed. */
export function requireFinished({ finished, version }: Train, hint = 'Run "deltaship train finish" first.'): void {
  if (!finished) throw new DeltashipError('TRAIN_STATE', `${version} has no final tags yet.`, hint);
}

/** Gives a component's part in the train, and fails if it was configured after the train started. */
export function requireMember({ members }: Train, name: string): TrainMember {
  const member = members[name];
  if (member) return member;
  const hint = 'Run "deltaship train start VERSION --force" to take it in.';
  throw new DeltashipError('TRAIN_STATE', `${name} was not a component when the train started.`, hint);
}
