import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { errorMessage } from '../../../core/errors.ts';
import type { Logger } from '../../../core/logger.ts';
import { unlessMissing } from '../../../io/files.ts';
import { readText } from '../../../io/text.ts';

/** Reads a file of Docker's or Podman's settings. One that cannot be used gives a warning, as a job may not need it. */
export async function readSettingsFile<T>(
  path: string,
  parse: (text: string) => T,
  log: Logger,
): Promise<T | undefined> {
  try {
    const text = await unlessMissing(readText(path));
    return text?.trim() ? parse(text) : undefined;
  } catch (error) {
    log.warn(`${path} is ignored: ${errorMessage(error).replace(/\.$/, '')}.`);
    return undefined;
  }
}

/** Lists the paths in a folder by name, or none if it is missing or closed to this user. */
export async function listSettingsFiles(folder: string, log: Logger): Promise<string[]> {
  const names = await unlessMissing(readdir(folder)).catch((error) => log.debug(errorMessage(error)));
  return (names ?? []).sort().map((name) => join(folder, name));
}
