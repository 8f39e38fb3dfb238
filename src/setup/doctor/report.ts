import type { Context } from '../../core/context.ts';
import { asDeltashipError, type ErrorCode } from '../../core/errors.ts';
import { quietLogger } from '../../core/logger.ts';
import type { Warning, WarningCode } from '../../core/warnings.ts';

/** One thing that `doctor` has found. */
export interface Diagnosis {
  check: 'project' | 'git' | 'images' | 'key' | 'server' | 'token' | 'devices' | 'platform' | 'module';
  /** Only an `error` would make a release fail. A check is `skipped` if one that it builds on has failed. */
  status: 'ok' | 'warning' | 'error' | 'skipped';
  message: string;
  /** The remedy, unless the message holds it or none is needed. */
  hint?: string;
  code?: ErrorCode | WarningCode;
}

/** Where one check puts what it finds. */
export class CheckReport {
  /** For the steps that a check borrows from a job. Their warnings and errors become findings. */
  readonly context: Context;
  readonly #findings: Diagnosis[];
  readonly #check: Diagnosis['check'];

  constructor(check: Diagnosis['check'], findings: Diagnosis[], context: Context) {
    this.#check = check;
    this.#findings = findings;
    const log = {
      ...quietLogger(context.log),
      warn: (message: string) => this.add('warning', message),
      error: (message: string) => this.add('error', message),
    };
    this.context = { ...context, log };
  }

  /** Notes a finding, unless the same one is known. */
  add(status: Diagnosis['status'], message: string, hint?: string, code?: Diagnosis['code']): void {
    if (this.#findings.some((each) => each.check === this.#check && each.message === message)) return;
    this.#findings.push({ check: this.#check, status, message, ...(hint && { hint }), ...(code && { code }) });
  }

  /** Notes the warnings that a job would give. */
  addWarnings(warnings: Warning[]): void {
    for (const { code, message, hint, place } of warnings)
      this.add('warning', place ? `${place.file}:${place.line}: ${message}` : message, hint, code);
  }

  /** Notes an error that a job would end with. */
  addError(thrown: unknown): void {
    const { message, hint, code } = asDeltashipError(thrown);
    if (this.context.signal?.aborted || code === 'INTERNAL') throw thrown;
    this.add('error', message, hint, code);
  }

  /** Runs a step, and gives its result. If it fails, that is a finding, and there is none. */
  async attempt<T>(step: () => Promise<T>): Promise<T | undefined> {
    try {
      return await step();
    } catch (error) {
      this.addError(error);
      return undefined;
    }
  }
}
