/** Repairs PEM text that was pasted: indented, with blanks, joined with no line break, or with `\n` written out. */
export function normalizePem(pem: string): string {
  const lines = pem
    .replaceAll('\\n', '\n')
    .replaceAll('----------BEGIN ', '-----\n-----BEGIN ')
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter(Boolean);
  // The headers of an encrypted traditional key end at a blank line.
  return `${lines.join('\n').replace(/^(DEK-Info:.*)$/m, '$1\n')}\n`;
}
