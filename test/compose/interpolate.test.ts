import { expect, test } from 'vitest';
import { interpolate } from '../../src/compose/interpolate.ts';

test.each([
  ['$A-${A}', 'a-a'],
  ['$$A $ $1', '$A $ $1'],
  ['${E:-x}|${E-x}|${U-x}', 'x||x'],
  ['${A:+x}|${E:+x}|${E+x}|${U+x}', 'x||x|'],
  ['${U:-${V:-${A}}}}', 'a}'],
  ['${U:-{a}b}${A:?no}${E?no}', '{a}ba'],
  ['${A:-${U:?}}', 'a'],
])('interpolates %s', (template, text) => {
  const variables = new Map(Object.entries({ A: 'a', E: '' }));
  expect(interpolate(template, variables)).toMatchObject({ text, unset: [], malformed: false });
});
