import { tabulateExplanation } from '../../cli/format/explanation.ts';
import { formatBytes } from '../../core/wording.ts';
import type { Comparison, Explanation, ShipResult, SizeCheck } from '../../index.ts';
import { code, element, fold, type Html, table } from '../html.ts';

const LISTED_FILES = 10;

/** Formats how much smaller or larger some bytes are than those of a full update. */
export function formatShare(bytes: number, fullBytes: number): string {
  const percent = (100 * bytes) / fullBytes;
  return `${Number(percent.toPrecision(percent < 10 ? 2 : 3))}%`;
}

/** Formats a build's size against the last release and the limit. The summary and the comment both show this. */
export function formatSizes({ comparison, sizeCheck }: ShipResult): Html[] {
  return [
    ...(comparison ? describeUpdate(comparison) : []),
    ...(sizeCheck ? describeLimit(sizeCheck) : []),
    ...(comparison?.explanation ? formatCauses(comparison, comparison.explanation) : []),
  ];
}

/** Formats where a delta's bytes go, by layer and by file. */
export function formatDeltaCosts(explanation: Explanation): Html[] {
  const tables = tabulateExplanation(explanation).flatMap(([head = [], ...rows]) => table(head, rows));
  return [element('h4', "Where the delta's bytes go"), ...tables, ...formatHints(explanation)];
}

function describeUpdate({ base, kind, bytes, fullBytes, problem, isConfirmed }: Comparison): Html[] {
  const size = element('strong', formatBytes(bytes));
  if (base === null) return [element('p', 'No earlier release was found. The full artifact has ', size, '.')];
  const opening = ['The update from ', code(base), ' has ', size];
  const rest =
    kind === 'delta'
      ? `, which is ${formatShare(bytes, fullBytes)} of the full artifact's ${formatBytes(fullBytes)}.`
      : `. That is the full artifact, as ${problem ?? 'a delta would save nothing'}.`;
  const doubt = 'That release has no record here, so its images are those that its Compose file names today.';
  return [element('p', ...opening, rest), ...(isConfirmed === false ? [element('p', doubt)] : [])];
}

function describeLimit({ maxBytes, updates: [largest] }: SizeCheck): Html[] {
  const limit = `limit of ${formatBytes(maxBytes)}`;
  if (!largest) return [element('p', `⚠️ The ${limit} was not checked, as no delta was built.`)];
  const excess = largest.bytes - maxBytes;
  const verdict = excess > 0 ? `${formatBytes(excess)} over` : 'within';
  return [
    element('p', `${excess > 0 ? '❌' : '✅'} The update from `, code(largest.base), ` is ${verdict} the ${limit}.`),
  ];
}

function formatCauses({ projectFiles = [] }: Comparison, explanation: Explanation): Html[] {
  const files = [
    ...explanation.files.map((file) => ({ ...file, place: 'an image' })),
    ...projectFiles.map((file) => ({ ...file, place: 'the Compose project' })),
  ];
  const rows = files
    .sort((a, b) => b.bytes - a.bytes)
    .slice(0, LISTED_FILES)
    .map(({ bytes, path, place }) => [formatBytes(bytes), code(path), place]);
  const [head = [], ...layers] = tabulateExplanation(explanation).find(([first]) => first?.[0] === 'Layer') ?? [];
  return [...table(['Cost', 'File', 'In'], rows), ...formatHints(explanation), ...fold('Layers', table(head, layers))];
}

function formatHints({ hints }: Explanation): Html[] {
  return hints.map((hint) => element('p', `Hint: ${hint}`));
}
