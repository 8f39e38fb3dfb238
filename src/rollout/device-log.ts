import { stripVTControlCharacters } from 'node:util';
import { FILE_DELTA_FORMAT, NATIVE_FILES_FORMAT } from '../payload/delta-kinds.ts';

const LOG_LINES = 20;
const LOG_LINE_LENGTH = 500;

/** What the Mender client logs when an artifact's depends are not met. It runs no module then. */
const DEPENDS_NOT_MET = anyOf(
  // Client 3.
  /artifact dependency.* not satisfied|Missing artifact dependency/,
  // Client 4.0.
  /required by artifact type info depends|artifact (type info )?depends .*match/,
  // Later clients.
  /required by artifact depends|match any of the .* artifact depends/,
);
/** What our module logs whenever it gives up before it has touched anything that runs. */
const NOTHING_CHANGED = /deltaship: Nothing was changed/;
/** What it adds when the cause is not the delta, such as the application's lock or a module that is too old. */
const FULL_FAILS_TOO = anyOf(/A full artifact would not help/, /deltaship: the artifact has payload format /);
/** Only a delta has these formats, which a module that does not read them cannot know. */
const DELTA_FORMAT_UNKNOWN = new RegExp(
  `deltaship: the artifact has payload format (${FILE_DELTA_FORMAT}|${NATIVE_FILES_FORMAT}),`,
);
/** What Mender's modules log when they cannot rebuild a layer, or load an image that lacks one. */
const LAYER_MISSING = anyOf(
  /xdelta3: |cant find current layer|cant continue with deep delta/,
  /\/blobs\/sha256\/\w+: no such file|content digest \S+ not found/,
);
/** What Docker says when the app module saves a base image that is gone, and also when any module removes one. */
const IMAGE_MISSING = /No such image|reference does not exist/i;
const CLEANUP_FAILED = /Cleanup failed|\bCleanup: /;

/** Signs that the new release was started or committed. Only the end of a log is read, so late ones are needed too. */
const STARTED = anyOf(
  /ArtifactCommit|Error committing \S+ payload/,
  /deltaship: (Starting )?the new release/,
  // The app module.
  /rolling out \S+\/manifests|successful roll(out|back)|app_rollout failed|saved rollback data|:running:\S+ image rm/,
  // The docker-compose module.
  /Starting \S+\/new\b|\/new' -> '\S+\/current'|Failed to start composition/,
);
/** The docker-compose module rolls back after a refusal too. What follows this line is about the earlier release. */
const ROLLBACK = 'Rolling back docker-compose artifact';

/** How our module ends a rollback. */
const WENT_BACK = /^deltaship: \S+ is as it was before the update\.$/;
const STAYED_DOWN = /^deltaship: The earlier release of \S+ does not start\.$/;
/** What the client puts before each line that an update module prints. */
const MODULE_OUTPUT = /^.{0,60}? info: (Output \(std\w+\) from command "[^"]*"|Update Module output \(std\w+\)): /;
/** What the client logs at every update. */
const ROUTINE = / info: (State transition: |Running Mender client|No public key was provided)/;

/** Says whether a failed device's log shows that it refused a delta and changed nothing, so the full artifact may work. */
export function isRefusedDelta(log: string, module: string | undefined): boolean {
  const [attempt = ''] = log.split(ROLLBACK, 1);
  if (STARTED.test(attempt) || (FULL_FAILS_TOO.test(attempt) && !DELTA_FORMAT_UNKNOWN.test(attempt))) return false;
  if (DEPENDS_NOT_MET.test(attempt) || NOTHING_CHANGED.test(attempt)) return true;
  if (module === 'deltaship') return false;
  if (LAYER_MISSING.test(attempt)) return true;
  return module !== 'docker-compose' && IMAGE_MISSING.test(attempt) && !CLEANUP_FAILED.test(attempt);
}

function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join('|'), 'i');
}

/**
 * Gives the end of a device's log, as plain lines. Where our module says why it gave up, the rest is only the rollback,
 * and would push the cause out of sight. Of that, only its result is kept.
 */
export function summarizeLog(text: string): string[] {
  const lines = stripVTControlCharacters(text)
    .split(/[\r\n]+/)
    .map((line) =>
      line
        .replace(MODULE_OUTPUT, '')
        .replace(/\p{Cc}/gu, ' ')
        .trimEnd()
        .slice(0, LOG_LINE_LENGTH),
    )
    .filter((line) => line && !ROUTINE.test(line));
  const verdict = lines.findLastIndex((line) => /deltaship: (the new release of|Nothing was changed)/.test(line));
  if (verdict < 0) return lines.slice(-LOG_LINES);
  const ending = lines.slice(verdict + 1).findLast((line) => WENT_BACK.test(line) || STAYED_DOWN.test(line));
  return [...lines.slice(0, verdict + 1), ...(ending ? [ending] : [])].slice(-LOG_LINES);
}

/** Says whether the end of a log shows that our module left the device as it was. */
export function isUnharmed(lines: string[]): boolean {
  return [WENT_BACK, NOTHING_CHANGED].some((pattern) => pattern.test(lines.at(-1) ?? ''));
}
