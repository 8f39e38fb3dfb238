export const LOG_LEVELS = ['debug', 'info', 'warning', 'error', 'critical'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

export interface Progress {
  /** Reports the amount done so far. It goes down when a transfer starts again. */
  update(done: number): void;
  end(): void;
}

export interface FileLocation {
  file: string;
  line: number;
}

/** Where a job reports. Each message is one line, and may hold text from users, registries and devices. */
export interface Logger {
  debug(message: string): void;
  info(message: string): void;
  warn(message: string): void;
  /** With a place, a workflow shows the message beside that line. */
  error(message: string, place?: FileLocation): void;
  /** Registers a credential, so that it is hidden wherever it turns up later. */
  secret(value: string): void;
  progress(label: string, total: number, unit?: 'bytes' | 'devices'): Progress;
}

const ignore = (): void => {};

export const silentProgress: Progress = { update: ignore, end: ignore };

export const silentLogger: Logger = {
  debug: ignore,
  info: ignore,
  warn: ignore,
  error: ignore,
  secret: ignore,
  progress: () => silentProgress,
};
