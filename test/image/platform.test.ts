import { expect, test } from 'vitest';
import { formatPlatform, parsePlatform, selectPlatform } from '../../src/image/platform.ts';

test.each([
  ['linux/amd64', ['x86_64', ' Linux/AMD64 ', 'linux/amd64/v1']],
  ['linux/arm64', ['aarch64', 'arm64/v8', 'linux/arm64/8', 'linux/arm64/v8.0']],
  ['linux/arm/v7', ['armhf', 'linux/arm', 'armv7l', 'linux/arm/7', 'arm32v7']],
  ['linux/arm/v6', ['armel', 'armv6l', 'linux/armhf/v6']],
  ['linux/386', ['i386', 'linux/i686']],
  ['linux/arm64/v8.2', ['aarch64/8.2']],
])('reads the spellings of %s', (normal, spellings) => {
  for (const text of [normal, ...spellings]) expect(formatPlatform(parsePlatform(text))).toBe(normal);
});

test.each(['', 'linux', 'linux/', 'linux/arm65', 'linux/arm/', 'linux/arm64/v7', 'linux/arm/v7/x', 'amd64,arm64'])(
  'refuses %j',
  (text) => expect(() => parsePlatform(text)).toThrow(expect.objectContaining({ code: 'USAGE' })),
);

function choose(available, target) {
  const candidates = available.map((text) => ({ platform: parsePlatform(text) }));
  return formatPlatform(selectPlatform(candidates, parsePlatform(target), 'web')[0].platform);
}

test.each(['567', '576', '657', '675', '756', '765'])('takes v6 for a v6 board from the order %s', (order) => {
  const available = [...order].map((level) => `arm/v${level}`);
  expect(choose(available, 'arm/v6')).toBe('linux/arm/v6');
});

test('takes the newest variant that runs', () => {
  expect(choose(['arm/v5', 'arm/v6', 'arm64'], 'arm/v7')).toBe('linux/arm/v6');
  expect(choose(['amd64/v3', 'amd64'], 'amd64')).toBe('linux/amd64');
  expect(choose(['amd64', 'amd64/v2', 'amd64/v4'], 'amd64/v3')).toBe('linux/amd64/v2');
});

test('lists the candidates when nothing runs', () => {
  expect(() => choose(['arm/v7', 'amd64'], 'arm/v6')).toThrow('It has linux/amd64, linux/arm/v7.');
  expect(() => choose(['windows/amd64'], 'amd64')).toThrow('no image for linux/amd64');
});
