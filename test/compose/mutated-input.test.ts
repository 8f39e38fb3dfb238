import { expect, test } from 'vitest';
import { applyEnvFiles, removeVariable } from '../../src/compose/dotenv.ts';
import { escapeDollars, interpolate } from '../../src/compose/interpolate.ts';
import { mutatedText, rightOrRefused } from '../support/mutations.ts';

test('a mutated template names what it lacks, and its literal form is itself', () => {
  const variables = new Map([['A', 'a']]);
  return rightOrRefused(mutatedText(['$A ${A:+${U:-x}} $$ ${U:?no} ${U-{b}}'], ['${', ':-']), 500, (template) => {
    const { used, unset, required } = interpolate(template, variables);
    expect(used).toEqual(expect.arrayContaining([...unset, ...required]));
    expect(unset).not.toContain('A');
    expect(interpolate(escapeDollars(template), variables)).toMatchObject({
      text: template,
      used: [],
      malformed: false,
    });
  });
});

test('a mutated .env never overrides the environment, and can lose a variable', () => {
  const sample = `# note\nexport A = 1 # one\nB="x\\n\\"$A"\nGONE='$A'\nD: a#b\nBARE\nOUTER=lost\n`;
  return rightOrRefused(mutatedText([sample], ['export ', '${', '\\0101']), 500, (text) => {
    const file = { path: '.env', label: '.env', text };
    expect(applyEnvFiles(new Map([['OUTER', 'won']]), [file]).get('OUTER')).toBe('won');
    expect(applyEnvFiles(new Map(), [{ ...file, text: removeVariable(file, 'GONE') }]).has('GONE')).toBe(false);
  });
});
