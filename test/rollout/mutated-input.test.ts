import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseRolloutPolicy } from '../../src/rollout/policy.ts';
import { parseTarget } from '../../src/rollout/target.ts';
import { mutatedText, rightOrRefused } from '../support/mutations.ts';

test('a mutated --filter holds only what was written', () =>
  rightOrRefused(mutatedText(['tags:site=oslo|bergen', 'kernel != 6']), 500, (text) => {
    const [{ attribute, value, type }] = parseTarget({ filters: [text] }).filters;
    for (const part of [attribute, ...value, type === '$nin' ? '!=' : '=']) expect(text).toContain(part);
  }));

test('mutated --waves and --max-failures give whole numbers of devices', () =>
  rightOrRefused(fc.tuple(mutatedText(['1,10%,100%']), mutatedText(['2.5%'])), 500, ([waves, maxFailures]) => {
    const policy = parseRolloutPolicy({ waves, maxFailures }, {});
    for (const amount of policy.waves) expect(Number.isInteger(amount(240)) && amount(240) >= 0).toBe(true);
    expect(policy.waves.at(-1)(240)).toBe(240);
    expect(policy.maxFailures(240)).toBeGreaterThanOrEqual(0);
  }));
