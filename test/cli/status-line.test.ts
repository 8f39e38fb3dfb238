import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { StatusLine } from '../../src/cli/status-line.ts';

let shown, line;
const after = (seconds) => vi.advanceTimersByTime(1000 * seconds) && shown;
beforeEach(() => {
  vi.useFakeTimers();
  line = new StatusLine((text) => (shown = text));
});
afterEach(() => vi.useRealTimers());

test('layers that are patched together count as one task, and the step shows once they are done', () => {
  line.setStep('Building the delta');
  expect([after(0.5), after(1.5)]).toEqual(['', '2 s  Building the delta']);
  const [a, b] = [line.count('Patching a', 10e6, 'bytes'), line.count('Patching b', 30e6, 'bytes')];
  a.end();
  b.update(10e6);
  expect(after(10)).toBe('20.0 MB of 40.0 MB, 2.0 MB/s, 10 s left  Patching');
  b.end();
  expect(after(1)).toBe('13 s  Building the delta');
  line.setStep('');
  expect([shown, vi.getTimerCount()]).toEqual(['', 0]);
});

test('a wait counts devices', () => {
  line.count('finished', 1, 'devices');
  expect(after(0.1)).toBe('0 of 1 device finished');
});
