import { expect, test } from 'vitest';
import { resealed } from '../support/mutations.ts';
import { tarBytes, withFirstHeader } from '../support/samples.ts';
import { readEveryEntry, TAR_FILES } from './fixtures.ts';

test('a size that is no number is refused', async () => {
  const tar = resealed((await tarBytes(TAR_FILES)).fill(0x81, 124, 125));
  await expect(readEveryEntry(tar)).rejects.toThrow('a size is not a number');
});

test('a folder that declares a size is refused', async () => {
  await expect(readEveryEntry(withFirstHeader(await tarBytes(TAR_FILES), { type: '5' }))).rejects.toThrow(
    'a folder has a size',
  );
});
