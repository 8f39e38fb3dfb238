// Plays random rollouts against the Mender double, and holds them to docs/rollouts.md. The parts are in
// test/support/simulation. SIMULATION_SEEDS takes seeds and ranges, such as `17,100-200`.
import { afterAll, beforeAll, test } from 'vitest';
import { parseSeeds } from '../support/random.ts';
import { checkScenario } from '../support/simulation/check.ts';
import { buildReleases } from '../support/simulation/releases.ts';
import { drawScenario } from '../support/simulation/scenario.ts';

const seeds = parseSeeds(process.env.SIMULATION_SEEDS || '1-150');

let releases;
beforeAll(async () => {
  releases = await buildReleases();
});
afterAll(() => releases.stop());

test.each(seeds)('seed %i breaks no rule', async (seed) => {
  await checkScenario(drawScenario(seed), releases);
});
