import { DeltashipError } from '../../core/errors.ts';

export function parseNameValuePairs(texts: string[] | undefined, flag: string): Map<string, string> {
  const pairs = (texts ?? []).map((text): [string, string] => {
    const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
    if (name) return [name, value];
    throw new DeltashipError('USAGE', `${flag} cannot be ${JSON.stringify(text)}.`, 'Write it as NAME=VALUE.');
  });
  return new Map(pairs);
}
