import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';

export interface Cost {
  seconds: number;
  /** Of the largest single process. */
  peakBytes: number;
}

export interface Measurement extends Cost {
  bytes: number;
}

export const WORK = resolve('.work');

export function withFolder<T>(work: (folder: string) => T): T {
  mkdirSync(WORK, { recursive: true });
  const folder = mkdtempSync(join(WORK, 'bench-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs a whole command under GNU time. Earlier writes are flushed first, so that it does not pay for them. */
export function timed(command: string[], cwd?: string): Cost & { output: string } {
  return withFolder((folder) => {
    const report = join(folder, 'time');
    execFileSync('sync');
    const started = performance.now();
    const output = execFileSync('/usr/bin/time', ['-f', '%M', '-o', report, ...command], {
      cwd,
      stdio: 'pipe',
    }).toString();
    const seconds = (performance.now() - started) / 1000;
    return { seconds, peakBytes: 1024 * Number(readFileSync(report, 'utf8')), output };
  });
}

export function medianOf<T extends { seconds: number }>(runs: number, measure: () => T): T {
  const results = Array.from({ length: runs }, measure).sort((a, b) => a.seconds - b.seconds);
  return results[Math.floor(runs / 2)] as T;
}
