import type { Context } from '../../core/context.ts';
import { openProduct, type Product, type TrainOptions } from './product.ts';
import { findTip } from './refs.ts';
import { readState, requireMember, saveState, type TrainState } from './state.ts';

/** Where one component of a train stands. */
export interface TrainComponentStatus {
  name: string;
  version: string;
  /** Whether the component gets a new tag. It is false where the release takes a version that exists already. */
  changes: boolean;
  branch: string;
  /** Whether the branch is the clone's, not the remote's. */
  local: boolean;
  /** Where that branch is now. */
  tip: string | null;
  /** The component's tag in the last build. */
  buildTag: string | null;
  /**
   * The commit of the last build. The integration repository's tag is on a leaf, a child of this commit that pins the
   * other components.
   */
  buildCommit: string | null;
}

/** Where a release train stands. */
export interface TrainStatus {
  /** The product's version, or null where no train has been started. */
  version: string | null;
  finished: boolean;
  /** The step that was stopped part of the way. */
  pending: string | null;
  components: TrainComponentStatus[];
  /** The build parameters that were saved. */
  parameters: Record<string, string>;
  dryRun: boolean;
}

/** Gives the status for a state, with the tip that each followed branch has now. */
export async function describeTrain(
  product: Product,
  { train, pending, parameters = {} }: TrainState,
): Promise<TrainStatus> {
  const components: TrainComponentStatus[] = [];
  for (const component of product.components) {
    if (!train) break;
    const { name } = component;
    const member = requireMember(train, name);
    const built = train.lastBuild?.find((ref) => ref.component === name);
    const tip = (await findTip(component, member.branch, member.local)) ?? null;
    components.push({ name, ...member, tip, buildTag: built?.name ?? null, buildCommit: built?.commit ?? null });
  }
  const { version = null, finished = false } = train ?? {};
  return { version, finished, pending: pending?.step ?? null, components, parameters, dryRun: product.dryRun };
}

/** Saves a state and gives its status. If the status cannot be read, nothing is saved. */
export async function saveAndDescribe(product: Product, state: TrainState): Promise<TrainStatus> {
  const shown = await describeTrain(product, state);
  await saveState(product, state);
  return shown;
}

/** Reads the saved train, and says where it stands. */
export async function readTrainStatus(options: TrainOptions, context: Context): Promise<TrainStatus> {
  const product = await openProduct(options, context);
  return describeTrain(product, await readState(product));
}
