import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { getVersion } from '../../src/api/version-get.ts';
import { setVersion } from '../../src/api/version-set.ts';
import { revisePage } from '../../src/release-tools/autoversion/page.ts';
import { testContext } from '../support/context.ts';
import { mutatedText, rightOrRefused } from '../support/mutations.ts';
import { scratchFolder } from '../support/scratch.ts';

test('a version that is set in a mutated Compose file is the one that is read back', () => {
  const samples = [
    'x-a: &a\n  image: "shop/web:1.0" # note\nservices:\n  web:\n    <<: *a\n  db: {image: db:16}\n',
    'services:\n  web:\n    image: ${REGISTRY:-example.com}/web:${TAG:-1.0}\n',
  ];
  const options = { folder: scratchFolder(), name: 'web' };
  return rightOrRefused(mutatedText(samples, ['*a', '&a ', '${', '>-\n      ']), 100, async (text) => {
    writeFileSync(join(options.folder, 'compose.yaml'), text);
    await setVersion({ ...options, version: '2.0.0' }, testContext());
    await expect(getVersion(options, testContext()).catch(String)).resolves.toMatchObject({ version: '2.0.0' });
  });
});

test('a mutated page keeps its lines, and changes only when a version is given', () => {
  const sample = `---\ntitle: web 1.0.0\n---\n<!--AUTOVERSION: "web %"/web "LTS %"/lts "a \\"%"/ignore-->\n~~~\nweb 1.0.x\n~~~\n`;
  return rightOrRefused(mutatedText([sample], ['```\n', '-->', '/complain', '(']), 500, (page) => {
    expect(revisePage(page, new Map()).text).toBe(page);
    const { text } = revisePage(page, new Map([['web', '2.0.0']]));
    expect(text.split('\n')).toHaveLength(page.split('\n').length);
  });
});
