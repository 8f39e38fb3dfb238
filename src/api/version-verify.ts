import { resolve } from 'node:path';
import type { ConfigOptions } from '../config/config.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError, IncompleteJobError } from '../core/errors.ts';
import { publicJob } from '../core/job.ts';
import { isCheckout } from '../git/folders.ts';
import { requireRepository } from '../git/repository.ts';
import type { CheckedOut } from '../release-tools/pins/checked-out.ts';
import { compareCheckout } from '../release-tools/pins/checked-out.ts';
import type { PinnedProduct } from '../release-tools/pins/pinned-product.ts';
import { createNotPinnedError, readPinnedProduct, requirePinnedVersion } from '../release-tools/pins/pinned-product.ts';
import { findComponentName, selectPins } from '../release-tools/pins/select.ts';

/** The options of `verifyVersions`. */
export interface VerifyVersionsOptions extends ConfigOptions {
  /**
   * The one component to check. With no components configured, it is the image that is built from this repository, and
   * defaults to the repository's name.
   */
  name?: string;
}

/** How each component's clone compares with its pinned version, which is `recorded`. */
export interface VerifyVersionsResult {
  components: (CheckedOut & { name: string; recorded: string })[];
}

/** Checks that each component's clone is at the tag or branch that the Compose files pin. */
export const verifyVersions = publicJob(
  async (options: VerifyVersionsOptions, context: Context): Promise<VerifyVersionsResult> => {
    const product = await readPinnedProduct(options, context);
    const components: VerifyVersionsResult['components'] = [];
    for (const [name, folder] of await listClonesToVerify(product, options.name, context)) {
      const recorded = requirePinnedVersion(product, name);
      components.push({
        name,
        recorded,
        ...(await compareCheckout(await requireRepository(folder, context), recorded)),
      });
    }
    const wrong = components
      .filter(({ status }) => status === 'differs')
      .map(({ name, recorded, refs }) => `${name} is recorded as ${recorded}, but its clone is at ${refs.join(', ')}`);
    if (wrong.length === 0) return { components };
    const hint = 'Check out the recorded ref, or record this one with "deltaship version set".';
    throw new IncompleteJobError(new DeltashipError('VERSION_MISMATCH', `${wrong.join('; ')}.`, hint), { components });
  },
);

/** Lists the name and the folder of each clone to check. */
async function listClonesToVerify(
  product: PinnedProduct,
  name: string | undefined,
  context: Context,
): Promise<[name: string, folder: string][]> {
  const { root, pins, config } = product;
  if (!config?.components) return [[name ?? (await requireRepository(root, context)).name, root]];
  const all = Object.keys(config.components);
  const pinned = all.filter((each) => selectPins(pins, each, config).length > 0);
  const chosen = name === undefined ? pinned : [findComponentName(name, config) ?? name];
  if (chosen.length === 0) throw createNotPinnedError(product, all.join('", "'));
  return chosen.map((component) => {
    if (!all.includes(component)) {
      const message = `${config.path} has no component "${component}".`;
      throw new DeltashipError('COMPONENT_UNKNOWN', message, `Use one of: ${all.join(', ')}.`);
    }
    const folder = resolve(root, config.components?.[component]?.repository ?? `../${component}`);
    if (folder === root || isCheckout(folder)) return [component, folder];
    const hint = `Clone it there, or set its "repository" in ${config.path}.`;
    throw new DeltashipError('GIT_FAILED', `There is no clone of ${component} at ${folder}.`, hint);
  });
}
