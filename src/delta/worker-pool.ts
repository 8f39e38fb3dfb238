import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import pLimit, { type LimitFunction } from 'p-limit';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import type { Tasks } from './worker.ts';

/** The most threads that start unless `DELTASHIP_THREADS` says otherwise. Each may come to hold about 120 MB. */
const DEFAULT_MAX_THREADS = 8;

/** A pool of threads that run the tasks of `worker.ts`. They start when they are first needed. */
export class WorkerPool {
  /** The most tasks that run at once. */
  readonly size: number;
  readonly #limit: LimitFunction;
  readonly #workers: Worker[] = [];
  readonly #idle: Worker[] = [];
  readonly #closing = new AbortController();
  readonly #signal: AbortSignal;

  constructor({ env, signal }: Context) {
    const wanted = Math.floor(Number(env.DELTASHIP_THREADS));
    this.size = wanted >= 1 ? wanted : Math.min(availableParallelism(), DEFAULT_MAX_THREADS);
    this.#limit = pLimit(this.size);
    this.#signal = AbortSignal.any([this.#closing.signal, ...(signal ? [signal] : [])]);
  }

  /** Runs a task on the next free thread, and gives its result. */
  run<Task extends keyof Tasks>(task: Task, input: Parameters<Tasks[Task]>[0]): Promise<ReturnType<Tasks[Task]>> {
    return this.#limit(async () => {
      this.#signal.throwIfAborted();
      const worker = this.#idle.pop() ?? this.#start();
      worker.postMessage({ task, input });
      const [{ result, failure }] = await once(worker, 'message', { signal: this.#signal });
      this.#idle.push(worker);
      if (failure) throw new DeltashipError(failure.code, failure.message, failure.hint);
      return result;
    });
  }

  /** Starts two threads now, so that they are ready when the first work is. */
  warmUp(): void {
    while (this.#workers.length < Math.min(this.size, 2)) this.#idle.push(this.#start());
  }

  /** Stops the threads. Tasks that have not finished fail. */
  async close(): Promise<void> {
    this.#closing.abort();
    await Promise.all(this.#workers.map((worker) => worker.terminate()));
  }

  #start(): Worker {
    // The source is worker.ts, and the bundle worker.js. The caller's Node flags are not the worker's.
    const worker = new Worker(new URL(`./worker${extname(import.meta.url)}`, import.meta.url), { execArgv: [] });
    this.#workers.push(worker);
    return worker;
  }
}
