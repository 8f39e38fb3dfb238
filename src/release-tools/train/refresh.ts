import type { Context } from '../../core/context.ts';
import type { TrainOptions } from './product.ts';
import { openProduct } from './product.ts';
import { readState } from './state.ts';
import type { TrainStatus } from './status.ts';
import { describeTrain } from './status.ts';

/** Fetches the branches and tags of every component, and gives the train's status. */
export async function refreshClones(options: TrainOptions, context: Context): Promise<TrainStatus> {
  const product = await openProduct(options, context);
  for (const { name, repository, remote } of product.components) {
    context.log.info(`${product.dryRun ? 'Would fetch' : 'Fetching'} ${name} from ${remote}.`);
    if (!product.dryRun) await repository.git(['fetch', '--verbose', '--tags', remote]);
  }
  return describeTrain(product, await readState(product));
}
