import { DeltashipError } from '../../core/errors.ts';

/** Parses the `NAME=VALUE` values of a flag. Where a name comes twice, the last wins. */
export function parseNameValuePairs(texts: string[] | undefined, label: string): Map<string, string> {
  const pairs = (texts ?? []).map((text): [string, string] => {
    const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
    if (name) return [name, value];
    throw new DeltashipError('USAGE', `${label} cannot be ${JSON.stringify(text)}.`, 'Write it as NAME=VALUE.');
  });
  return new Map(pairs);
}
