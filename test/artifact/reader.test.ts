import { expect, test } from 'vitest';
import { readArtifact } from '../../src/artifact/reader.ts';
import { artifactBytes, chunksOf, XZ } from '../support/samples.ts';

const read = (bytes) => readArtifact(chunksOf(bytes), 'test.mender');

test('xz data whose reader gave up does not hold up the next', async () => {
  const bytes = await artifactBytes({ data: XZ });
  for (const _ of [1, 2]) await expect(read(bytes)).rejects.toMatchObject({ code: 'ARTIFACT_INVALID' });
});
