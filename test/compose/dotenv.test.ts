import { expect, test } from 'vitest';
import { applyEnvFiles } from '../../src/compose/dotenv.ts';

test('reads .env as Compose does', () => {
  const text = `# note\nexport A = 1 # one\nB="x\\n\\"$A\\$A"\nC='$A\\n'\nD: a#b\nBARE\nOUTER=lost\nE="$OUTER\n2"\nF=\n`;
  const variables = applyEnvFiles(new Map([['OUTER', 'won']]), [{ path: '.env', label: '.env', text }]);
  const expected = { A: '1', B: 'x\n"1$A', C: '$A\\n', D: 'a#b', OUTER: 'won', E: 'won\n2', F: '' };
  expect(Object.fromEntries(variables)).toEqual(expected);
});
