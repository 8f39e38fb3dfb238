import * as core from '@actions/core';
import { createLineLogger, type LineLogger, sanitizeLine } from '../core/line-logger.ts';
import type { LogLevel, Progress } from '../core/logger.ts';
import { formatBytes } from '../core/wording.ts';

const PROGRESS_EVERY_MS = 15_000;

/** Creates the action's logger. Warnings and errors become annotations, and the runner masks each secret too. */
export function createWorkflowLogger(level: LogLevel): LineLogger {
  return createLineLogger(level === 'critical' ? 'error' : level, {
    write(lineLevel, text, place) {
      if (lineLevel !== 'error' && lineLevel !== 'warning') return core.info(text);
      const annotate = lineLevel === 'error' ? core.error : core.warning;
      if (!place) return annotate(text);
      const file = sanitizeLine(place.file);
      // The log shows an annotation without its place.
      annotate(`${file}:${place.line}: ${text}`, { file, startLine: place.line });
    },
    secret: core.setSecret,
    progress(label, total, unit): Progress {
      let shown = performance.now();
      return {
        update(done) {
          if (unit === 'devices' || performance.now() - shown < PROGRESS_EVERY_MS) return;
          shown = performance.now();
          core.info(`${label}: ${formatBytes(done)} of ${formatBytes(total)}.`);
        },
        end() {},
      };
    },
  });
}
