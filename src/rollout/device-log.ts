import { stripVTControlCharacters } from 'node:util';

const LOG_LINES = 20;
const LOG_LINE_LENGTH = 500;

/** What a device logs when a delta does not fit it. None of these comes after the new release was started. */
const REFUSED = new RegExp(
  [
    // Mender client 3, and 4 and later.
    'dependency .* not satisfied|dependency not satisfied|Missing artifact dependency',
    'required by artifact depends|artifact depends value .* match|match any of the .* artifact depends',
    // Our module.
    'deltaship: Nothing was changed',
    // Mender's modules, when an image or a layer is not there.
    'xdelta3: |No such image|reference does not exist|cant find current layer|cant continue with deep delta',
    '/blobs/sha256/\\w+: no such file|content digest \\S+ not found',
  ].join('|'),
  'i',
);
const STARTED = /deltaship: Starting the new release|unsuccessful rollout|Failed to start composition/;

/** Says whether a failed device's log shows that it refused a delta and changed nothing, so the full artifact may work. */
export function isRefusedDelta(log: string, _module: string | undefined): boolean {
  return REFUSED.test(log) && !STARTED.test(log);
}

/**
 * Gives the end of a device's log, as plain lines. Where our module says why it gave up, the rest is only the rollback,
 * and would push the cause out of sight.
 */
export function summarizeLog(text: string): string[] {
  const lines = stripVTControlCharacters(text)
    .split(/[\r\n]+/)
    .map((line) =>
      line
        .replace(/\p{Cc}/gu, ' ')
        .trimEnd()
        .slice(0, LOG_LINE_LENGTH),
    )
    .filter(Boolean);
  const verdict = lines.findLastIndex((line) => /deltaship: (the new release of|Nothing was changed)/.test(line));
  return lines.slice(0, verdict + 1 || undefined).slice(-LOG_LINES);
}
