import type { Installed } from '../rollout/snapshot.ts';
import { describeFile, type Software } from '../rollout/software.ts';
import { MODULE_SOFTWARE, type OwnModule } from './module-artifact.ts';

const REPORTED_NUMBER = 'deltaship_module_version';
const [PROVIDED_NUMBER, PROVIDED_BUILD] = [`${MODULE_SOFTWARE}.number`, `${MODULE_SOFTWARE}.version`];

/** Reads which version of our module some attributes or provides tell of, if any. The first had no number. */
export function readModuleNumber(attribute: (name: string) => string | undefined): number | undefined {
  // The module's own word comes first, as a provide outlives a module that was replaced by hand.
  const number = Number(attribute(REPORTED_NUMBER) ?? attribute(PROVIDED_NUMBER));
  return number > 0 ? number : attribute(PROVIDED_BUILD) ? 1 : undefined;
}

/** Has a rollout treat our module as the software in hand. Any that is as new as `own` counts as `own`. */
export function moduleSoftware(own: OwnModule): Software {
  function toInstalled(number: number | undefined): Installed {
    if (number === undefined) return {};
    return { version: number >= own.number ? own.build : `module-${number}` };
  }
  return {
    attributes: [REPORTED_NUMBER, PROVIDED_NUMBER, PROVIDED_BUILD],
    readInstalled: (artifactName, attribute) =>
      toInstalled(readModuleNumber(attribute) ?? (artifactName === own.artifactName ? own.number : undefined)),
    describe(artifact) {
      const number = readModuleNumber((name) => artifact.provides[name]);
      return number === undefined ? undefined : { ...describeFile(artifact), installs: toInstalled(number) };
    },
  };
}
