import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WorkerPool } from '../../src/delta/worker-pool.ts';
import { programLayer } from '../support/application.ts';
import { scratchFolder } from '../support/scratch.ts';
import { buildArtifact } from './fixtures.ts';

test('a patch that does not rebuild its layer fails the job, and no artifact is written', async () => {
  const bases = [await buildArtifact('app', '1.0.0', { web: [programLayer('web', 0)] })];
  // This stands for a fault of the encoder: the patch is well formed, but adds one wrong byte.
  const { run } = WorkerPool.prototype;
  const spy = vi.spyOn(WorkerPool.prototype, 'run').mockImplementation(async function (task, input) {
    const result = await run.call(this, task, input);
    if (task === 'encodeWindow') result.bytes[Buffer.from(result.bytes).indexOf('QZXJ')] ^= 1;
    return result;
  });
  onTestFinished(() => spy.mockRestore());
  const outputDir = scratchFolder();
  const job = buildArtifact('app', '1.1.0', { web: [programLayer('web', 'QZXJ')] }, { bases, outputDir });
  await expect(job).rejects.toThrow('A delta cannot be applied');
  expect(readdirSync(outputDir)).toEqual([]);
});
