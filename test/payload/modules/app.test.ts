import { expect, test } from 'vitest';
import { inspect } from '../../../src/index.ts';
import { programLayer } from '../../support/application.ts';
import { buildArtifact, readPayload } from '../fixtures.ts';

test('each patched image names the image on the device that has its sources', async () => {
  const services = (revision) => ({ api: [programLayer('api', revision)], web: [programLayer('web', revision)] });
  const full = await buildArtifact('app', '1.0.0', services(0));
  const delta = await buildArtifact('app', '1.1.0', services(1), { bases: [full] });
  const named = ['000', '001'].map((folder) =>
    readPayload(delta, `tar -xO images.tar.gz | tar -xzO images/${folder}/url-current.txt`).trim(),
  );
  expect(named).toEqual((await inspect(full.path)).record.images.map(({ tag }) => tag));
});
