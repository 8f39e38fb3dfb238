import { DeltashipError } from './errors.ts';

/**
 * Parses a size such as `500kB`, `2MiB` or `1024` into bytes. A unit with no "i" is decimal, as in `formatBytes`.
 * `label` names the setting in the error.
 */
export function parseSize(text: string, label: string): number {
  const [, amount, prefix = '', binary] = /^\s*(\d+(?:\.\d+)?) ?(?:([kmgt])(i)?)?b?\s*$/i.exec(text) ?? [];
  if (amount)
    return Math.round(Number(amount) * (binary ? 1024 : 1000) ** ('kmgt'.indexOf(prefix.toLowerCase() || '-') + 1));
  const hint = 'Use a size such as 500kB, 2MiB or 2GB, or a number of bytes.';
  throw new DeltashipError('USAGE', `${label} cannot be ${JSON.stringify(text)}.`, hint);
}
