import { expect, test } from 'vitest';
import { buildArtifact, layerWith } from './fixtures.ts';

test.each(['app', 'deltaship'])(
  'a layer that joins two older ones is rebuilt from the %s artifacts',
  async (module) => {
    const files = { a: 200_000, b: 100_000 };
    const first = await buildArtifact(module, '1.0.0', { web: [layerWith({ a: files.a }), layerWith({ b: files.b })] });
    const second = await buildArtifact(module, '1.1.0', { web: [layerWith(files)] }, { bases: [first] });
    const third = await buildArtifact(
      module,
      '1.2.0',
      { web: [layerWith({ ...files, c: 10 })] },
      { bases: [first, second] },
    );
    expect([second.base, third.base]).toEqual(['1.0.0', '1.1.0']);
    expect(third.bytes).toBeLessThan(files.b / 2);
  },
);
