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
}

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
