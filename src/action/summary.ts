import type { Command } from '../cli/command.ts';
import { tabulateExplanation } from '../cli/format/explanation.ts';
import { formatRolloutState, tabulateRollout } from '../cli/format/outcome.ts';
import { formatBytes } from '../core/wording.ts';
import type { DeltashipError, RolloutResult, ShipResult } from '../index.ts';

// The summary is HTML with no blank line inside a block, so that GitHub reads none of its text as Markdown.

function escapeHtml(value: string | number): string {
  return String(value).replace(/[&<>"'\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function formatHtmlTable(head: string[], rows: (string | number)[][]): string {
  const line = (cells: (string | number)[], tag: string): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escapeHtml(cell)}</${tag}>`).join('')}</tr>`;
  return rows.length === 0 ? '' : `<table>${line(head, 'th')}${rows.map((row) => line(row, 'td')).join('')}</table>`;
}

/** Formats a job's result and its error, if any, as the HTML of a GitHub job summary. */
export function formatJobSummary(
  command: Command | undefined,
  result: unknown,
  error: DeltashipError | undefined,
): string {
  const shipped = command?.name === 'ship' ? (result as ShipResult | undefined) : undefined;
  const title = shipped
    ? `${shipped.name} ${shipped.version} for ${shipped.platform}`
    : `deltaship ${command?.name ?? ''}`;
  const failure =
    error &&
    `<p><strong>${escapeHtml(error.code)}</strong>: ${escapeHtml(error.message)} ${escapeHtml(error.hint)}</p>`;
  const blocks = [
    `<h3>${escapeHtml(title)}</h3>`,
    failure,
    ...(command && result ? formatDetails(command, result) : []),
  ];
  // GitHub drops a summary of over 1 MiB.
  let room = 1_000_000;
  const fitting = blocks.filter((block) => {
    room -= Buffer.byteLength(block ?? '');
    return block && room > 0;
  });
  return `${fitting.join('\n')}\n`;
}

function formatDetails(command: Command, result: unknown): string[] {
  if (command.name === 'deploy' || command.name === 'rollback') return formatRollout(result as RolloutResult);
  if (command.name !== 'ship') return [`<pre>${escapeHtml([command.format(result)].flat().join('\n'))}</pre>`];
  const shipped = result as ShipResult;
  return [...formatArtifacts(shipped), ...formatRollout(shipped), ...formatDeltaCosts(shipped)];
}

function formatArtifacts({ artifacts: built, planned, uploaded }: ShipResult): string[] {
  if (planned)
    return [
      formatHtmlTable(
        ['Would build', 'Devices'],
        planned.map(({ name, devices }) => [name, devices]),
      ),
    ];
  const full = built.find(({ kind }) => kind === 'full');
  const share = (bytes: number): string[] => (full ? [`${((100 * bytes) / full.bytes).toPrecision(3)}%`] : []);
  const rows = built.map(({ name, base, bytes }) => [name, base ?? 'any device', formatBytes(bytes), ...share(bytes)]);
  return [
    formatHtmlTable(['Artifact', 'For', 'Size', ...(full ? ['Of full'] : [])], rows),
    uploaded ? '' : '<p>Not uploaded.</p>',
  ];
}

function formatRollout(result: RolloutResult): string[] {
  const [head = [], ...rows] = tabulateRollout(result);
  const logs = result.outcome?.deployments.flatMap(({ logs }) => logs) ?? [];
  return [
    rows.length > 0 ? '<h4>Rollout</h4>' : '',
    ...formatRolloutState(result).map((line) => `<p>${escapeHtml(line)}</p>`),
    formatHtmlTable(head, rows),
    ...logs.map(
      ({ device, lines }) =>
        `<details><summary>Log of ${escapeHtml(device)}</summary><pre>${escapeHtml(lines.join('\n'))}</pre></details>`,
    ),
  ];
}

function formatDeltaCosts({ explanation: explained }: ShipResult): string[] {
  if (!explained) return [];
  return [
    "<h4>Where the delta's bytes go</h4>",
    ...tabulateExplanation(explained).map(([head = [], ...rows]) => formatHtmlTable(head, rows)),
    ...explained.hints.map((hint) => `<p>Hint: ${escapeHtml(hint)}</p>`),
  ];
}
