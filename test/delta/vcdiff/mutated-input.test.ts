import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { applyPatch } from '../../../src/delta/apply.ts';
import { WorkerPool } from '../../../src/delta/worker-pool.ts';
import { sha256 } from '../../../src/io/hash.ts';
import { makePatch } from '../../support/deltas.ts';
import { mutatedBytes, rightOrRefused } from '../../support/mutations.ts';
import { seededBytes } from '../../support/random.ts';
import { XZ_TEXT } from '../../support/samples.ts';

test('a mutated VCDIFF patch gives the target, or what its checksum shows to be something else', async () => {
  const pool = new WorkerPool({ env: {} });
  const source = seededBytes('source', 3000);
  const target = Buffer.concat([
    source.subarray(1000),
    Buffer.from(XZ_TEXT),
    Buffer.alloc(99),
    source.subarray(0, 500),
  ]);
  const { patch, sources } = await makePatch(pool, [source], target).finally(() => pool.close());
  const whole = readFileSync(patch.path);
  const output = `${patch.path}.out`;
  await rightOrRefused(mutatedBytes(whole), 300, (bytes) => {
    writeFileSync(patch.path, bytes);
    const result = applyPatch({
      patch: { path: patch.path, size: bytes.length },
      sources,
      size: target.length,
      output,
    });
    expect(result.sha256).toBe(sha256(bytes.equals(whole) ? target : readFileSync(output)));
    expect(result.size).toBeLessThanOrEqual(target.length);
  });
});
