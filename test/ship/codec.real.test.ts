import { expect, test } from 'vitest';
import { isRefusedDelta } from '../../src/rollout/device-log.ts';
import { layerOf } from '../support/images.ts';
import { seededBytes } from '../support/random.ts';
import { buildShop, FIRST_MODULE, shopDevice } from '../support/shop.ts';

function large(seed, revision) {
  const bytes = seededBytes(seed, 100_000);
  bytes.write(`revision ${revision}`, 50_000);
  return bytes;
}

const build = (layer, file, options) =>
  buildShop(
    { web: { volumes: ['./model:/model:ro'], layers: [layerOf({ program: large('program', layer) })] } },
    { files: { model: large('model', file) }, ...options },
  );

test('an older module refuses native patches of layers or of files, in a way that brings the full artifact', async () => {
  const device = await shopDevice();
  await device.useModule(FIRST_MODULE);
  const first = await build(0, 0);
  await device.expectStatus(0, first);
  const native = { delta: true, codec: 'native', full: false, bases: [first.path] };
  for (const [delta, refusal] of [
    [await build(1, 0, native), 'does not know the codec "native"'],
    [await build(0, 1, { ...native, fileDelta: true }), 'payload format 4'],
  ]) {
    const log = await device.expectStatus(1, delta);
    expect(log.replaceAll('\\"', '"')).toContain(refusal);
    expect(isRefusedDelta(log, 'deltaship')).toBe(true);
  }
});
