import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { generatedPair } from '../../bench/pairs.ts';
import { createTar } from '../../src/io/tar-writer.ts';
import { createApplication } from '../support/application.ts';
import { diffIdsOf } from '../support/pairs.ts';
import { run } from '../support/programs.ts';
import { seededBytes } from '../support/random.ts';

const MIB = 1 << 20;
const PIECES = 4200;

/**
 * Builds a layer in which each mebibyte starts with noise of its own. The new file has its last pieces first, so copies
 * reach over 4 GiB.
 */
function createHugeLayer(side) {
  async function* read() {
    for (let index = 0; index < PIECES; index++) {
      yield Buffer.concat([seededBytes(side === 'old' ? index : (index + PIECES - 50) % PIECES, 16_384)], MIB);
    }
  }
  return createTar([{ name: 'data', content: { size: PIECES * MIB, read } }]);
}

test('a layer of over 4 GiB is patched, and xdelta3 rebuilds it', async () => {
  const pair = await generatedPair('huge', (side) => [createHugeLayer(side)]);
  onTestFinished(() => rmSync(pair, { recursive: true }));
  const app = createApplication();
  await app.release('1.0.0', { web: join(pair, 'old.tar') });
  const { delta } = await app.ship({ web: join(pair, 'new.tar') });
  expect(delta.bytes).toBeLessThan(200_000);

  const [[old], [next]] = await Promise.all(['old.tar', 'new.tar'].map((name) => diffIdsOf(join(pair, name))));
  const script = `tar -xOf "$1" data/0000.tar.gz | tar -xzO images.tar.gz | tar -xzO images/000/image.img |
    tar -xO "blobs/sha256/$3.vcdiff" | xdelta3 -d -s "$2" | sha256sum`;
  const source = join(app.cacheDir, 'blobs-v1', old.slice(7));
  expect(await run('sh', ['-c', script, 'sh', delta.path, source, next.slice(7)])).toBe(`${next.slice(7)}  -`);
});
