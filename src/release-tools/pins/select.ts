import { basename, resolve } from 'node:path';
import type { Config } from '../../config/config.ts';
import { DeltashipError } from '../../core/errors.ts';
import { describePins, type Pin, qualifyImageName, requirePinTag } from './read.ts';

/** Finds the configured component that has this name, or else the one whose repository has it. */
export function findComponentName(name: string, config: Config | undefined): string | undefined {
  if (!config?.components) return undefined;
  if (Object.hasOwn(config.components, name)) return name;
  const [first, ...rest] = Object.entries(config.components)
    .filter(
      ([, { repository }]) => repository && [repository, basename(resolve(config.folder, repository))].includes(name),
    )
    .map(([component]) => component);
  if (rest.length === 0) return first;
  const message = `"${name}" is the repository of several components: ${[first, ...rest].join(', ')}.`;
  throw new DeltashipError('COMPONENT_UNKNOWN', message, 'Name one of them.');
}

/**
 * Selects the pins of the component `name` or, if there is no such component, of an image, a service or a container.
 */
export function selectPins(pins: Pin[], name: string, config: Config | undefined): Pin[] {
  const component = findComponentName(name, config);
  const { images = [], services = [] } = (component && config?.components?.[component]) || {};
  if (images.length + services.length === 0) return selectUnambiguousPins(pins, component ?? name);
  return pins.filter(
    (pin) =>
      services.includes(pin.service) ||
      images.some((image) => isImage(pin, image)) ||
      (pin.isOther && pin.service === component),
  );
}

function isImage(pin: Pin, image: string): boolean {
  const afterUnknownRegistry = />(\/[^>]+)$/.exec(pin.image)?.[1];
  return afterUnknownRegistry ? `/${image}`.endsWith(afterUnknownRegistry) : pin.image === qualifyImageName(image);
}

function selectUnambiguousPins(pins: Pin[], name: string): Pin[] {
  const found = pins.filter(
    ({ service, containers, image }) =>
      service === name || containers.includes(name) || `/${image}`.endsWith(`/${name}`),
  );
  const hasOne = (key: keyof Pin): boolean => found.every((pin) => pin[key] === found[0]?.[key]);
  // An override file may give a service another edition of the same release.
  if (hasOne('image') || (hasOne('service') && hasOne('tag'))) return found;
  const message = `"${name}" is ambiguous: ${describePins(found)}.`;
  throw new DeltashipError('COMPONENT_UNKNOWN', message, 'Name one of these images in full, without its tag.');
}

/** Gives the one version that all of `pins` have, or `undefined` if there are no pins. It fails if they disagree. */
export function findAgreedVersion(pins: Pin[], name: string): string | undefined {
  const [version, ...others] = new Set(pins.map(requirePinTag));
  if (others.length === 0) return version;
  const message = `The files disagree on the version of "${name}": ${describePins(pins)}.`;
  const hint = 'Name one service, or give them all one version with "deltaship version set".';
  throw new DeltashipError('VERSION_MISMATCH', message, hint);
}
