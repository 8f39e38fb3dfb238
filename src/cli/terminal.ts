import type { WriteStream } from 'node:tty';
import type { Environment } from '../core/context.ts';
import { createLineLogger, type LineLogger, sanitizeLine } from '../core/line-logger.ts';
import { type FileLocation, LOG_LEVELS, type LogLevel, type Progress } from '../core/logger.ts';
import { formatBytes } from '../core/wording.ts';

const COLOURS: Partial<Record<LogLevel, number>> = { debug: 2, warning: 33, error: 31 };
const CLEAR_LINE = '\r\x1b[K';
const REDRAW_MS = 100;

/** Creates the command line's logger, which writes to `stream`. Colour and progress are for terminals only. */
export function createTerminalLogger(level: LogLevel, stream: WriteStream, env: Environment): LineLogger {
  const isTerminal = stream.isTTY === true && env.TERM !== 'dumb';
  const showsProgress = isTerminal && LOG_LEVELS.indexOf(level) <= LOG_LEVELS.indexOf('info');
  let status = '';
  function show(line: string): void {
    if (!line && !status) return;
    status = line.slice(0, (stream.columns || 80) - 1);
    stream.write(CLEAR_LINE + status);
  }
  return createLineLogger(level, {
    write(lineLevel, text, place) {
      const line = place ? `${sanitizeLine(place.file)}:${place.line}: ${text}` : text;
      if (place && env.GITHUB_ACTIONS === 'true') return void stream.write(formatAnnotation(lineLevel, text, place));
      const colour = isTerminal && !env.NO_COLOR && COLOURS[lineLevel];
      const label = lineLevel === 'info' ? '' : colour ? `\x1b[${colour}m${lineLevel}:\x1b[0m ` : `${lineLevel}: `;
      stream.write(`${status && CLEAR_LINE}${label}${line}\n${status}`);
    },
    status: showsProgress ? show : undefined,
    progress: showsProgress
      ? (label, total, unit) => createProgressLine(label, total, unit ?? 'bytes', show)
      : undefined,
  });
}

/** Formats the workflow command that makes GitHub Actions show a warning or an error at a line of a file. */
function formatAnnotation(level: LogLevel, message: string, { file, line }: FileLocation): string {
  const escaped = (text: string, special: RegExp): string => text.replace(special, encodeURIComponent);
  return `::${level} file=${escaped(sanitizeLine(file), /[%:,]/g)},line=${line}::${escaped(message, /%/g)}\n`;
}

function createProgressLine(
  label: string,
  total: number,
  unit: 'bytes' | 'devices',
  show: (line: string) => void,
): Progress {
  const started = performance.now();
  let drawn = unit === 'bytes' ? started : -Infinity;
  return {
    update(done) {
      const now = performance.now();
      if (unit === 'bytes' && now - drawn < REDRAW_MS) return;
      drawn = now;
      if (unit === 'devices') return show(`${done} of ${total} devices  ${label}`);
      const rate = done / ((now - started) / 1000);
      const left = rate > 0 ? `, ${formatSeconds((total - done) / rate)} left` : '';
      show(`${formatBytes(done)} of ${formatBytes(total)}, ${formatBytes(rate)}/s${left}  ${label}`);
    },
    end: () => show(''),
  };
}

function formatSeconds(seconds: number): string {
  return seconds < 90 ? `${Math.ceil(Math.max(seconds, 0))} s` : `${Math.round(seconds / 60)} min`;
}
