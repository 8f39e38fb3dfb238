import type { Context } from '../../core/context.ts';
import type { TrainOptions } from './product.ts';
import { openProduct } from './product.ts';
import { requireUntagged } from './refs.ts';
import type { Train } from './state.ts';
import { readState, requireMember, requireTrain } from './state.ts';
import type { TrainStatus } from './status.ts';
import { describeTrain, saveAndDescribe } from './status.ts';
import { findTagName, toFinalVersion } from './versions.ts';

/** Moves the train, and every component that is at a pre-release, to the final version. */
export async function promoteTrain(options: TrainOptions, context: Context): Promise<TrainStatus> {
  const product = await openProduct(options, context);
  const state = await readState(product);
  const train = requireTrain(product, state);
  const version = toFinalVersion(train.version);
  if (version === train.version) return describeTrain(product, state);
  await requireUntagged(product.integration, version);
  const members: Train['members'] = {};
  for (const { name, refs } of product.components) {
    const member = requireMember(train, name);
    const final = toFinalVersion(member.version);
    const released = findTagName((await refs()).tags, final);
    members[name] = { ...member, version: released ?? final, changes: !released };
  }
  return saveAndDescribe(product, { ...state, train: { ...train, version, members, finished: false } });
}
