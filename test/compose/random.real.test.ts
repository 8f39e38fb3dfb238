// Draws projects from the features of the Compose specification, and has the real Compose read each twice: the source
// with the user's environment, and what ships with none. The two agree, or a finding names the difference. The parts
// are in test/support/random-projects. COMPOSE_SEEDS takes seeds and ranges, such as `17,100-200`.
import { afterAll, expect, inject, test } from 'vitest';
import { DeltashipError } from '../../src/core/errors.ts';
import { bootDevice } from '../support/device.ts';
import { parseSeeds } from '../support/random.ts';
import { judge } from '../support/random-projects/judge.ts';
import { drawProject } from '../support/random-projects/project.ts';
import { readOnDevice } from '../support/random-projects/readings.ts';
import { ship } from './projects.ts';

const BATCH = 50;
/** The least share of the projects that must have each outcome, so that the test keeps trying all of them. */
const SHARES = { same: 0.25, differs: 0.15, refused: 0.05 };

const seeds = parseSeeds(inject('composeSeeds') || '1-100');
const batches = Object.values(Object.groupBy(seeds, (_, index) => Math.floor(index / BATCH)));
const counts = { same: 0, differs: 0, stops: 0, refused: 0 };

const device = await bootDevice();
afterAll(() => device.remove());

async function tryToShip(project) {
  try {
    return { project, shipped: await ship(project.source, project.options) };
  } catch (error) {
    if (error instanceof DeltashipError) return { project, refusal: error };
    throw new Error(`COMPOSE_SEEDS=${project.seed}`, { cause: error });
  }
}

function describeCase({ project: { source, options }, shipped }) {
  const texts = Object.entries(source).filter(([, text]) => text.includes('\n'));
  const findings = shipped?.findings.map(({ message }) => message) ?? [];
  return [JSON.stringify(options), ...findings, ...texts.map(([name, text]) => `--- ${name}\n${text}`)];
}

test.each(batches.map((batch) => [batch[0], batch.at(-1), batch]))(
  'Compose reads what ships as its source, or a finding says why not: seeds %i to %i',
  async (_first, _last, batch) => {
    const cases = [];
    for (const seed of batch) cases.push(await tryToShip(drawProject(seed)));
    const readings = await readOnDevice(device, cases);
    const lines = cases.flatMap((each, index) => {
      const { outcome, problems } = judge(each, readings[index]);
      counts[outcome]++;
      if (problems.length === 0) return [];
      const found = problems.map((problem) => `COMPOSE_SEEDS=${each.project.seed}: ${problem}`);
      return seeds.length === 1 ? [...found, ...describeCase(each)] : found;
    });
    if (lines.length > 0) throw new Error(lines.join('\n'));
  },
);

test.runIf(seeds.length >= 100)('the seeds give every outcome', async ({ annotate }) => {
  await annotate(JSON.stringify(counts));
  for (const [outcome, share] of Object.entries(SHARES))
    expect(counts[outcome], outcome).toBeGreaterThanOrEqual(share * seeds.length);
});
