import { expect, test } from 'vitest';
import { listCopiedPatterns } from '../../src/builder/dockerfile.ts';

const STAGES = `FROM node AS deps
COPY package.json ./
FROM deps AS Test
COPY test test
FROM scratch AS assets
COPY assets /
FROM deps
COPY --from=2 / /www
COPY src src
`;

test.each([
  ['FROM a\nRUN make\n', undefined, []],
  ['FROM a\ncopy --chown=1:1 ./a/ /b/*.txt /app/\n', undefined, ['a', 'b/*.txt']],
  ['FROM a\nCOPY ["my file", "b", "/app/"]\n', undefined, ['my file', 'b']],
  ['FROM a\nCOPY a \\\n  # not this\n  b /app/\n', undefined, ['a', 'b']],
  ['FROM a\nADD https://example.com/a.tgz b /app/\nCOPY --from=other c /\n', undefined, ['b']],
  ['FROM a\nCOPY <<EOF /script\nCOPY not this\nEOF\nCOPY . .\n', undefined, ['.']],
  ['FROM a\nCOPY bin/app-${TARGETARCH}/main /\n', undefined, ['bin/*']],
  ['FROM a\nRUN --mount=type=cache,target=/c --mount=source=go.mod,target=/go.mod make\n', undefined, ['go.mod']],
  [STAGES, undefined, ['src', 'package.json', 'assets']],
  [STAGES, 'test', ['test', 'package.json']],
])('%j with the target %s copies %j', (dockerfile, target, patterns) => {
  expect(listCopiedPatterns(dockerfile, target)).toEqual(patterns);
});
