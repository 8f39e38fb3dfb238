import { expect, test } from 'vitest';
import { applyEnvFiles } from '../../src/compose/dotenv.ts';

test('reads .env as Compose does', () => {
  const text = `# note\nexport A = 1 # one\nB="x\\n\\"$A\\$A"\nC='$A\\n'\nD: a#b\nBARE\nOUTER=lost\nE="$OUTER\n2"\nF=\n`;
  const variables = applyEnvFiles(new Map([['OUTER', 'won']]), [{ path: '.env', label: '.env', text }]);
  const expected = { A: '1', B: 'x\n"1$A', C: '$A\\n', D: 'a#b', OUTER: 'won', E: 'won\n2', F: '' };
  expect(Object.fromEntries(variables)).toEqual(expected);
});

const readText = (text) => Object.fromEntries(applyEnvFiles(new Map(), [{ path: '.env', label: '.env', text }]));

test.each(['A\u00a0=\u00a0b', 'A=\u00a0"b"', '\u00a0A=\u00a0b\u00a0'])('a no-break space is a blank in %j', (text) => {
  expect(readText(text)).toEqual({ A: 'b' });
});

test('a byte-order mark between joined files is refused, as Compose refuses it', () => {
  expect(() => readText('A=1\n\ufeffB=2\n')).toThrow('line 2: it has a byte-order mark');
});
