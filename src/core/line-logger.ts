import {
  type BasicLogger,
  type FileLocation,
  LOG_LEVELS,
  type Logger,
  type LogLevel,
  silentProgress,
} from './logger.ts';

/** A logger that writes plain lines, and hides the secrets that it was told of. */
export interface LineLogger extends Logger {
  /** Hides the secrets in text that goes somewhere other than the log. */
  redact(text: string): string;
}

/** The place where a `LineLogger`'s lines go, such as a terminal or a CI runner. */
export interface LineSink {
  write(level: LogLevel, line: string, place?: FileLocation): void;
  progress?: Logger['progress'];
  status?: Logger['status'];
  /** Hears of each new secret, so that a CI runner can hide it too. */
  secret?(value: string): void;
}

/** The shortest secret that is hidden. Anything shorter would hide ordinary words and protect nothing. */
const MIN_SECRET_LENGTH = 4;

/** Creates a logger whose lines hold no secret, and nothing that a terminal or a CI runner would obey. */
export function createLineLogger(threshold: LogLevel, sink: LineSink): LineLogger {
  const secrets = new Set<string>();
  const redact = (text: string): string =>
    [...secrets].sort((a, b) => b.length - a.length).reduce((hidden, secret) => hidden.replaceAll(secret, '***'), text);
  const logAt =
    (level: LogLevel) =>
    (message: string, place?: FileLocation): void => {
      if (LOG_LEVELS.indexOf(level) >= LOG_LEVELS.indexOf(threshold))
        sink.write(level, sanitizeLine(redact(message)), place);
    };
  return {
    debug: logAt('debug'),
    info: logAt('info'),
    warn: logAt('warning'),
    error: logAt('error'),
    redact,
    secret(value) {
      if (value.length < MIN_SECRET_LENGTH || secrets.has(value)) return;
      secrets.add(value);
      sink.secret?.(value);
    },
    progress: (label, total, unit) => sink.progress?.(sanitizeLine(redact(label)), total, unit) ?? silentProgress,
    status: (text) => sink.status?.(sanitizeLine(redact(text))),
  };
}

/** Makes a whole logger of one such as `console`. It cannot hide secrets itself, so that is done for it. */
export function completeLogger(log: BasicLogger & Partial<Logger>): Logger {
  if (log.secret && log.progress) return log as Logger;
  return createLineLogger('debug', {
    write(level, line, place) {
      const method = level === 'warning' ? 'warn' : level === 'critical' ? 'error' : level;
      log[method](place ? `${sanitizeLine(place.file)}:${place.line}: ${line}` : line);
    },
    secret: (value) => log.secret?.(value),
    progress: (label, total, unit) => log.progress?.(label, total, unit) ?? silentProgress,
  });
}

/**
 * Turns text into one plain line that holds no command. A GitHub runner obeys `::` at the start of a line, and `##[`
 * anywhere in it.
 */
export function sanitizeLine(text: string): string {
  return text
    .replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, ' ')
    .replace(/^(\s*):(?=:)/, '$1: ')
    .replaceAll('##[', '## [');
}
