import { expect, test } from 'vitest';
import { decodeText } from '../../src/io/text.ts';

test('text is the same however it was saved', () => {
  const utf16 = Buffer.from('\ufeffé\r\nb', 'utf16le');
  for (const bytes of [Buffer.from('\ufeffé\r\nb'), utf16, Buffer.from(utf16).swap16()])
    expect(decodeText(bytes, 'f')).toBe('é\nb');
  expect(() => decodeText(Buffer.from('caf\xe9!', 'latin1'), 'f')).toThrow('neither UTF-8 nor UTF-16');
});
