import { readFileSync, writeFileSync } from 'node:fs';

/** Formats one row of a Markdown table. */
export function formatMarkdownRow(cells: string[]): string {
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

/** Formats a Markdown table. */
export function formatMarkdownTable(head: string[], rows: string[][]): string {
  return [head, head.map(() => '---'), ...rows].map(formatMarkdownRow).join('\n');
}

/** Replaces what stands in a page between `<!-- generated: NAME -->` and `<!-- end -->`. */
export function fillGeneratedSection(path: string, name: string, content: string): void {
  const marked = new RegExp(`(<!-- generated: ${name} -->\\n)[^]*?(<!-- end -->)`);
  const page = readFileSync(path, 'utf8');
  if (!marked.test(page)) throw new Error(`${path} has no place for "${name}".`);
  writeFileSync(
    path,
    page.replace(marked, (_, start, end) => `${start}${content}\n${end}`),
  );
}
