import { DeltashipError } from './errors.ts';
import type { FileLocation, Logger } from './logger.ts';
import { findNearestName } from './spelling.ts';
import { plural } from './wording.ts';

/** Every code that a warning about a project can carry, with its meaning. The manual's table is generated from this. */
export const WARNING_CODES = {
  VARIABLE_UNSET: 'A variable has no value and no default, so a device reads it as empty.',
  VARIABLE_LOCAL: "A variable's value comes from this machine, and a device will not have it.",
  PROJECT_NAME_OVERRULED: "The project names itself, but a device runs it under the application's name.",
  FILE_MISSING: 'A file that the project refers to is not here, so a device must supply it.',
  FILE_IGNORED: 'A file does not ship, because git ignores it.',
  ARTIFACT_LEFT_OUT: 'A committed Mender artifact lies in a mounted folder, and artifacts never ship.',
  SYMLINK_LEFT_OUT: 'A symlink leads nowhere, or to something that never ships.',
  WHOLE_FOLDER_MOUNTED: "A service mounts the project's own folder, so all of it ships.",
  MOUNT_ERASED: 'The update module erases what a service writes to a relative mount.',
  MOUNT_BREAKS: "The update module renames the project's folder, so a relative mount breaks at a reboot.",
  NO_RESTART_POLICY: 'A service stays down after a reboot.',
  HEALTH_CHECK_SLOW: 'A health check first runs after --health-timeout has passed.',
  OVERRIDE_IGNORED: 'The default override file is not applied, because git ignores it.',
  OVERRIDES_NEED_COMPOSE_2: 'Several override files ship in a form that Compose 1 cannot read.',
  COMPOSE_VARIABLE_UNUSED: 'A variable that chooses the files for Compose has no effect.',
  RESET_IN_ALIAS: 'An alias repeats a !reset, which not every release of Compose obeys there.',
  PROFILE_UNKNOWN: 'No service has a profile that was chosen.',
  IMAGE_WRONG_PROGRAM: 'An image starts a program for another processor. This is checked once its layers are loaded.',
  IMAGE_TOO_MANY_LAYERS: "An image has more layers than Docker's classic store loads.",
  IMAGE_PLATFORM_BLANK: 'An image names no operating system or no architecture.',
  COMPOSE_SETTINGS_LOST: 'The update module runs each image with none of its Compose settings.',
  IMAGE_STALE: 'An image is older than a file that it is built from. --strict does not count this.',
  ARTIFACTS_IN_IMAGE: 'A Dockerfile copies the artifacts of earlier jobs into its image. --strict does not count this.',
  TREE_DIRTY: 'A release is built from changes that are not committed. --strict does not count this.',
} as const;

/** These are about the state of a checkout, and not about what the project will do on a device. */
const ADVISORY_CODES: readonly WarningCode[] = ['IMAGE_STALE', 'ARTIFACTS_IN_IMAGE', 'TREE_DIRTY'];

/** The code of a warning, by which it can be allowed. */
export type WarningCode = keyof typeof WARNING_CODES;

/** A way in which a project will not do on a device what it does here. */
export interface Warning {
  code: WarningCode;
  /** What will happen. */
  message: string;
  /** What to do about it. */
  hint: string;
  /** The line that it is about, with the file's path from the repository's root. */
  place?: FileLocation;
}

/** The options that say what a warning does to a job. */
export interface WarningOptions {
  /** Fail if the project has a warning that is not allowed. */
  strict?: boolean;
  /** The codes of warnings to leave out. */
  allowedWarnings?: string[];
}

const MAX_SHOWN_OF_A_CODE = 20;

/** The warnings of one job. Each appears once, unless its code is allowed. */
export class WarningReport {
  readonly #warnings = new Map<string, Warning>();
  readonly #allowed: string[];
  readonly #isStrict: boolean;
  readonly #log: Logger;

  constructor({ strict = false, allowedWarnings = [] }: WarningOptions, log: Logger) {
    this.#allowed = allowedWarnings.map(parseWarningCode);
    this.#isStrict = strict;
    this.#log = log;
  }

  /** Logs warnings, and then fails if the job is strict and any of them counts. */
  add(warnings: Warning[]): void {
    this.show(warnings);
    const fatal = this.list().filter(({ code }) => this.#isFatal(code));
    if (fatal.length === 0) return;
    const codes = [...new Set(fatal.map(({ code }) => code))];
    const message = `The project has ${plural(fatal.length, 'warning')}, and --strict allows none.`;
    throw new DeltashipError('STRICT_FAILED', message, `Mend them, or use --allow-warning: ${codes.join(', ')}.`);
  }

  /** Logs warnings, for a job that fails for another reason. */
  show(warnings: Warning[]): void {
    const counts = new Map<WarningCode, number>();
    for (const warning of warnings) {
      const { code, message, hint, place } = warning;
      if (this.#allowed.includes(code) || this.#warnings.has(message)) continue;
      this.#warnings.set(message, warning);
      const count = (counts.get(code) ?? 0) + 1;
      counts.set(code, count);
      const line = `${message} ${hint} [${code}]`;
      if (count > MAX_SHOWN_OF_A_CODE) this.#log.debug(line);
      else this.#log[this.#isFatal(code) ? 'error' : 'warn'](line, place);
    }
    for (const [code, count] of counts) {
      if (count > MAX_SHOWN_OF_A_CODE)
        this.#log.warn(`And ${count - MAX_SHOWN_OF_A_CODE} more; see --log-level debug. [${code}]`);
    }
  }

  /** Lists the warnings so far. */
  list(): Warning[] {
    return [...this.#warnings.values()];
  }

  #isFatal(code: WarningCode): boolean {
    return this.#isStrict && !ADVISORY_CODES.includes(code);
  }
}

function parseWarningCode(text: string): string {
  const code = text.trim().toUpperCase();
  if (Object.hasOwn(WARNING_CODES, code)) return code;
  const meant = findNearestName(code, Object.keys(WARNING_CODES));
  const hint = meant ? `Did you mean ${meant}?` : 'Give the code that a warning ends in.';
  throw new DeltashipError('USAGE', `--allow-warning cannot be ${JSON.stringify(text)}.`, hint);
}
