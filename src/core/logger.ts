/** The values of `--log-level`, from the most output to the least. */
export const LOG_LEVELS = ['debug', 'info', 'warning', 'error', 'critical'] as const;
/** The severity of a log message. */
export type LogLevel = (typeof LOG_LEVELS)[number];

/** The progress display of one long task, such as a download. */
export interface Progress {
  /** Reports the amount done so far. It goes down when a transfer starts again. */
  update(done: number): void;
  end(): void;
}

/** A line of a file that a message is about. */
export interface FileLocation {
  file: string;
  line: number;
}

/** Where a job reports. Each message is one line, and may hold text from users, registries and devices. */
export interface Logger {
  debug(message: string): void;
  info(message: string): void;
  /** With a place, a workflow shows the message beside that line. */
  warn(message: string, place?: FileLocation): void;
  error(message: string, place?: FileLocation): void;
  /** Registers a credential, so that it is hidden wherever it turns up later. */
  secret(value: string): void;
  /** Starts a progress display that counts up to `total`. */
  progress(label: string, total: number, unit?: 'bytes' | 'devices'): Progress;
  /** Shows what a job is doing, in a line that the next one replaces. Empty text takes it away. */
  status?(text: string): void;
}

/** The part of a logger that `console` and most logging libraries have. */
export type BasicLogger = Pick<Logger, 'debug' | 'info' | 'warn' | 'error'>;

const ignore = (): void => {};

/** A progress display that shows nothing. */
export const silentProgress: Progress = { update: ignore, end: ignore };

/** A logger that drops every message. */
export const silentLogger: Logger = {
  debug: ignore,
  info: ignore,
  warn: ignore,
  error: ignore,
  secret: ignore,
  progress: () => silentProgress,
};

/** Gives a logger that takes information for detail: it goes to the debug log, and passes through the status line. */
export function quietLogger(log: Logger): Logger {
  return {
    debug: (message) => log.debug(message),
    info(message) {
      log.debug(message);
      log.status?.(message);
    },
    warn: (message, place) => log.warn(message, place),
    error: (message, place) => log.error(message, place),
    secret: (value) => log.secret(value),
    progress: (label, total, unit) => log.progress(label, total, unit),
    status: (text) => log.status?.(text),
  };
}
