import { execFile, execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { sum } from '../src/core/sum.ts';
import { indexTar } from '../src/io/tar-index.ts';
import { type Measurement, timed, WORK } from './measure.ts';

/** The peers that make a bare patch. */
export const PATCH_PEERS = ['hdiffpatch', 'xdelta3', 'zstd', 'bsdiff'];

const SCRIPT = resolve('bench/peer-deltas');
const HDIFFPATCH = 'hdiffpatch==2.6.0';
/** bsdiff needs minutes, and many times the memory, for more than this. */
const MAX_BSDIFF_BYTES = 64 << 20;

/** Measures a peer alone, so that its time counts. */
export function peer(pair: string, name: string): Measurement {
  const variables = name === 'hdiffpatch' ? [`PYTHON=${findPython()}`] : [];
  const { output, peakBytes } = timed(['env', ...variables, SCRIPT, pair, name]);
  const [, bytes, seconds] = output.trim().split('\t');
  return { bytes: Number(bytes), seconds: Number(seconds), peakBytes };
}

/** For a peer of which only the size is wanted, so that several can run at once. */
export async function peerBytes(pair: string, name: string): Promise<number> {
  const { stdout } = await promisify(execFile)(SCRIPT, [pair, name]);
  return Number(stdout.split('\t')[1]);
}

/** Lists the peers that make a bare patch of a pair in a bearable time. */
export function listAffordablePeers(pair: string): string[] {
  const [old = [], changed = []] = ['old', 'new'].map((side) => indexTar(join(pair, `${side}.tar`)).entries);
  const bytes = sum(changed.map(({ name, size }) => (old.some((entry) => entry.name === name) ? 0 : size)));
  return PATCH_PEERS.filter((name) => name !== 'bsdiff' || bytes <= MAX_BSDIFF_BYTES);
}

/** Gives a Python that has HDiffPatch: the one that `PYTHON` names, or else one that is set up once. */
function findPython(): string {
  if (process.env.PYTHON) return process.env.PYTHON;
  const folder = join(WORK, HDIFFPATCH.replace('==', '-'));
  const [python, ready] = [join(folder, 'bin/python'), join(folder, 'ready')];
  if (!existsSync(ready)) {
    execFileSync('python3', ['-m', 'venv', folder], { stdio: ['ignore', 2, 2] });
    execFileSync(python, ['-m', 'pip', 'install', '--quiet', HDIFFPATCH], { stdio: ['ignore', 2, 2] });
    writeFileSync(ready, '');
  }
  return python;
}
