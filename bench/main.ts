// Usage: npm run bench -- [SUITE...] [--pair NAME]... [--peer NAME]... [--runs N] [--write]
// Prints a Markdown table for each suite. With --write it also puts them into docs/performance.md, and draws the chart.
// --peer limits the peers of the module suite. That always runs hdiffpatch, so --peer hdiffpatch is the cheapest.

import { writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { fillGeneratedSection, formatMarkdownRow, formatMarkdownTable } from '../scripts/markdown.ts';
import { chartOf } from './chart.ts';
import { device } from './device.ts';
import { fleet } from './fleet.ts';
import { PAIRS } from './pairs.ts';
import { PATCH_PEERS } from './peers.ts';
import { startUp } from './start-up.ts';
import { delta, full, large, linear, ownModule, type Suite } from './suites.ts';

const SUITES: Record<string, Suite> = {
  delta,
  module: ownModule,
  device,
  full,
  large,
  linear,
  fleet,
  'start-up': startUp,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    pair: { type: 'string', multiple: true },
    peer: { type: 'string', multiple: true },
    runs: { type: 'string', default: '1' },
    write: { type: 'boolean' },
  },
});
const unknown = values.peer?.find((name) => !PATCH_PEERS.includes(name));
if (unknown) throw new Error(`There is no peer "${unknown}". Choose from: ${PATCH_PEERS.join(', ')}.`);
const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
const machine = `${availableParallelism()} cores of an ${cpus()[0]?.model}, ${memory} of memory, Node ${process.versions.node}`;
console.log(machine);

for (const name of positionals.length > 0 ? positionals : Object.keys(SUITES)) {
  const suite = SUITES[name];
  if (!suite) throw new Error(`There is no suite "${name}". Choose from: ${Object.keys(SUITES).join(', ')}.`);
  console.log(`\n## ${name}\n`);
  const rows: string[][] = [];
  for await (const row of suite({ pairs: values.pair ?? PAIRS, peers: values.peer, runs: Number(values.runs) })) {
    console.log(rows.length === 0 ? formatMarkdownTable(row, []) : formatMarkdownRow(row));
    rows.push(row);
  }
  if (!values.write) continue;
  const [head = [], ...body] = rows;
  fillGeneratedSection('docs/performance.md', name, formatMarkdownTable(head, body));
  fillGeneratedSection('docs/performance.md', 'machine', `Measured on ${machine}.`);
  if (name !== 'delta') continue;
  const bars = body.map((row) => ({ name: String(row[0]), size: Number(row[3]), time: Number(row[6]) }));
  writeFileSync('docs/deltas.svg', chartOf(bars));
}
