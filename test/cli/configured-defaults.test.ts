import { join } from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import schema from '../../deltaship.schema.json' with { type: 'json' };
import { runAction } from '../support/action.ts';
import { composeFile, deltaship, programLayer } from '../support/application.ts';
import { imageOf, writeImageArchive } from '../support/images.ts';
import { createRepository } from '../support/repository.ts';

const CONFIG = `format: 1
lts: [3.10]
components:
  web:
    images: [shop/web]
ship:
  manifest-file: app/compose.yaml
  manifest-name: shop
  device-type: [one, two]
  platform: linux/amd64
  service-file: web web.tar
  output-dir: out
  no-upload: true
  max-bases: 2
`;
const fitsSchema = (text) => new Ajv2020({ allowUnionTypes: true }).validate(schema, parse(text));

async function project(config) {
  const repository = createRepository();
  repository.commit({
    'deltaship.yaml': config,
    VERSION: '1.0.0',
    'app/compose.yaml': composeFile({ web: 'shop/web' }),
  });
  await writeImageArchive(join(repository.root, 'web.tar'), imageOf([programLayer('web')]));
  return repository.root;
}

test('deltaship.yaml gives defaults, with paths from its own folder, to the command and the action', async () => {
  expect(fitsSchema(CONFIG)).toBe(true);
  const root = await project(CONFIG);
  const { json } = await deltaship(['ship', '-r', '-m', 'till', '--json'], { cwd: join(root, 'app') });
  expect(json.artifacts[0].path).toBe(join(root, 'out/till-1.0.0-linux-amd64.mender'));
  expect((await runAction(root, { release: 'true' })).outputs['release-name']).toBe('shop-1.0.0');
});

test.each([
  ['  platform:', '  platfrom:', '"ship.platfrom" is not known'],
  ['images:', 'image:', '"components.web.image" is not known'],
  ['no-upload: true', 'no-upload: maybe', 'ship.no-upload cannot be "maybe"'],
  ['format: 1', 'format: 2', '"format" is not valid'],
])('"%s" written as "%s" is refused, by us and by the schema', async (right, wrong, message) => {
  const config = CONFIG.replace(right, wrong);
  expect(fitsSchema(config)).toBe(false);
  expect((await deltaship(['ship'], { cwd: await project(config) })).stderr).toContain(message);
});
