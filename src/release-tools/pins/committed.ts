import type { Config } from '../../config/config.ts';
import type { FileTree } from '../../io/file-tree.ts';
import { planPinEdits } from './edit.ts';
import { readPins } from './read.ts';
import { findAgreedVersion, selectPins } from './select.ts';

// What a commit pins must not depend on who reads it, so the environment has no say here.

/** Reads the version that the files at the top of `tree` pin for a component, if any mentions it. */
export async function readCommittedVersion(
  tree: FileTree,
  component: string,
  config: Config,
): Promise<string | undefined> {
  const pins = await readPins({ tree, config, variables: new Map() });
  return findAgreedVersion(selectPins(pins, component, config), component);
}

/** Reads, by component, every tag that the files at the top of `tree` give it. Those of its images come first. */
export async function readCommittedTags(
  tree: FileTree,
  components: string[],
  config: Config,
): Promise<Map<string, string[]>> {
  const pins = await readPins({ tree, config, variables: new Map() });
  const imagesFirst = pins.toSorted((a, b) => Number(a.isOther) - Number(b.isOther));
  return new Map(
    components.map((name) => [name, selectPins(imagesFirst, name, config).flatMap(({ tag }) => tag ?? [])]),
  );
}

/**
 * Gives the new bytes, by path, of the files that change when components get these versions. Components that no file
 * mentions are skipped.
 */
export async function editCommittedVersions(
  tree: FileTree,
  versions: Map<string, string>,
  config: Config,
): Promise<Map<string, Uint8Array>> {
  const source = { tree, config, variables: new Map() };
  return (await planPinEdits(source, await readPins(source), versions)).files;
}
