import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.ts';
import { readConfiguredDefaults } from '../../src/cli/configured-defaults.ts';
import { loadConfig } from '../../src/config/config.ts';
import { mutatedText, rightOrRefused } from '../support/mutations.ts';
import { scratchFolder } from '../support/scratch.ts';

test('a mutated deltaship.yaml gives values of the right types', () => {
  const sample = `format: 1
components:
  web: &web {repository: ., images: [shop/web]}
  db:
    <<: *web
lts: [3.10]
ship:
  device-type: [one, two]
  service-file: web web.tar
  output-dir: out
  no-delta: true
`;
  const config = join(scratchFolder(), 'deltaship.yaml');
  const ship = COMMANDS.find(({ name }) => name === 'ship');
  return rightOrRefused(
    mutatedText([sample], ['*web', '&web ', '<<: ', '? ', '- ', '---\n', '!!set ']),
    200,
    async (text) => {
      writeFileSync(config, text);
      const { lts = [], components = {} } = await loadConfig({ config });
      const { deviceTypes = [] } = await readConfiguredDefaults(ship, { config }, {});
      const names = [...lts, ...deviceTypes, ...Object.values(components).flatMap(({ images = [] }) => images)];
      expect(names.filter((name) => typeof name !== 'string')).toEqual([]);
    },
  );
});
