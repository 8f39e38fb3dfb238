import type { WriteStream } from 'node:tty';
import type { Environment } from '../core/context.ts';
import { createLineLogger, type LineLogger, sanitizeLine } from '../core/line-logger.ts';
import { type FileLocation, LOG_LEVELS, type LogLevel } from '../core/logger.ts';
import { StatusLine } from './status-line.ts';

const COLOURS: Partial<Record<LogLevel, number>> = { debug: 2, warning: 33, error: 31 };
const CLEAR_LINE = '\r\x1b[K';

/** Creates the command line's logger, which writes to `stream`. Colour and progress are for terminals only. */
export function createTerminalLogger(level: LogLevel, stream: WriteStream, env: Environment): LineLogger {
  const isTerminal = stream.isTTY === true && env.TERM !== 'dumb';
  const showsProgress = isTerminal && LOG_LEVELS.indexOf(level) <= LOG_LEVELS.indexOf('info');
  let status = '';
  const statusLine = new StatusLine((text) => {
    const line = text.slice(0, (stream.columns || 80) - 1);
    if (line !== status) stream.write(CLEAR_LINE + line);
    status = line;
  });
  return createLineLogger(level, {
    write(lineLevel, text, place) {
      const line = place ? `${sanitizeLine(place.file)}:${place.line}: ${text}` : text;
      if (place && env.GITHUB_ACTIONS === 'true') return void stream.write(formatAnnotation(lineLevel, text, place));
      const colour = isTerminal && !env.NO_COLOR && COLOURS[lineLevel];
      const label = lineLevel === 'info' ? '' : colour ? `\x1b[${colour}m${lineLevel}:\x1b[0m ` : `${lineLevel}: `;
      stream.write(`${status && CLEAR_LINE}${label}${line}\n${status}`);
    },
    ...(showsProgress && {
      status: (text) => statusLine.setStep(text),
      progress: (label, total, unit) => statusLine.count(label, total, unit ?? 'bytes'),
    }),
  });
}

/** Formats the workflow command that makes GitHub Actions show a warning or an error at a line of a file. */
function formatAnnotation(level: LogLevel, message: string, { file, line }: FileLocation): string {
  const escaped = (text: string, special: RegExp): string => text.replace(special, encodeURIComponent);
  return `::${level} file=${escaped(sanitizeLine(file), /[%:,]/g)},line=${line}::${escaped(message, /%/g)}\n`;
}
