import { expect, test } from 'vitest';
import { buildArtifact, layerWith } from './fixtures.ts';

test.each(['app', 'docker-compose', 'deltaship'])(
  'for the %s module, a layer that two images start with ships exactly once',
  async (module) => {
    const os = layerWith({ os: 300_000 });
    const services = { api: [os, layerWith({ api: 10 })], web: [os, layerWith({ web: 10 })] };
    const { bytes } = await buildArtifact(module, '1.0.0', services);
    expect(Math.floor(bytes / os.length)).toBe(1);
  },
);
