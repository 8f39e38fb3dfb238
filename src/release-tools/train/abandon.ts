import type { Context } from '../../core/context.ts';
import type { TrainOptions } from './product.ts';
import { openProduct } from './product.ts';
import { readState, requireTrain } from './state.ts';
import type { TrainStatus } from './status.ts';
import { saveAndDescribe } from './status.ts';

/** Gives up a step that was stopped. What it pushed stays, and its build tags can still be purged. */
export async function abandonStep(options: TrainOptions, context: Context): Promise<TrainStatus> {
  const product = await openProduct(options, context);
  const { pending, ...state } = await readState(product);
  if (!pending?.train) return saveAndDescribe(product, state);
  return saveAndDescribe(product, {
    ...state,
    train: { ...requireTrain(product, state), buildTags: pending.train.buildTags },
  });
}
