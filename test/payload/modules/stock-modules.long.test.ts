import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { imagePair, PAIRS } from '../../../bench/pairs.ts';
import { CHECKOUT, createApplication } from '../../support/application.ts';
import { deviceWithModules } from '../../support/installer.ts';
import { diffIdsOf } from '../../support/pairs.ts';
import { run } from '../../support/programs.ts';

// The pairs that are a whole Node application.
describe.each(PAIRS.slice(0, 5))('%s', (name) => {
  describe.each(['app', 'docker-compose'])('through the %s module', (module) => {
    let pair, app, first, second;

    beforeAll(async () => {
      pair = imagePair(name, { ...process.env, https_proxy: process.env.TEST_MACHINE_PROXY });
      app = createApplication('--module', module);
      first = await app.release('1.0.0', { web: join(pair, 'old.tar') });
      second = await app.release('1.1.0', { web: join(pair, 'new.tar') });
    });
    afterAll(() => {
      for (const folder of [app.cacheDir, app.outputDir]) rmSync(folder, { recursive: true });
    });

    test.each(['classic', 'containerd'])('runs the new image on the %s store', async (store) => {
      const device = await deviceWithModules({ store });
      expect(await device.install(first.full.path)).toMatchObject({ status: 0 });
      expect(await device.running()).toEqual({ web: await diffIdsOf(join(pair, 'old.tar')) });
      // That module takes no patches, so a delta saves nothing where the first layer changes.
      expect(second.delta === undefined).toBe(module === 'docker-compose' && name === 'security-patch');
      expect(await device.install((second.delta ?? second.full).path)).toMatchObject({ status: 0 });
      expect(await device.running()).toEqual({ web: await diffIdsOf(join(pair, 'new.tar')) });
      expect(await device.inService('web', 'tail', '-n1', '/app/src/fastify.js')).toMatch(/revision (2|new)/);
    });

    if (module !== 'app') return;
    test('is no larger than xdelta3 on each layer', async () => {
      const [, bytes] = (await run(join(CHECKOUT, 'bench/peer-deltas'), [pair, 'layerwise'])).split('\t');
      console.log(`${name}: ${second.delta.bytes} bytes, layerwise ${bytes}`);
      expect(second.delta.bytes).toBeLessThanOrEqual(Number(bytes) + 4096);
    });
  });
});
