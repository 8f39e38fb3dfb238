import { expect, onTestFinished, test } from 'vitest';
import { inspect } from '../../../src/index.ts';
import { composeFile, createApplication, programLayer } from '../../support/application.ts';
import { imageOf } from '../../support/images.ts';
import { startRegistryDouble } from '../../support/registry-double.ts';

const image = imageOf([programLayer('web')]);

test('an artifact for the docker module names images by digest, and no layer is fetched', async () => {
  const registry = await startRegistryDouble();
  onTestFinished(() => registry.stop());
  const digest = registry.add('web:1', image);
  const app = createApplication('--module', 'docker');
  const files = { 'compose.yaml': composeFile({ web: `${registry.host}/web:1` }) };
  await app.release('1.0.0', {}, { files });
  const { json, full } = await app.release('1.1.0', {}, { files });
  expect(json.artifacts).toHaveLength(1);
  expect(await inspect(full.path)).toMatchObject({
    type: 'docker',
    files: [],
    metaData: { containers: [`${registry.host}/web@${digest}`] },
  });
  expect(
    registry.requests.filter(({ path }) => path.includes('/blobs/') && !path.endsWith(image.configDigest)),
  ).toEqual([]);
});

test('an image from a file is refused', async () => {
  const app = createApplication('--module', 'docker');
  app.tag('1.0.0', { web: image });
  expect((await app.run({ web: image })).json.error.message).toContain('shop/web:latest came from no registry');
});
