import type { Command } from '../cli/command.ts';
import { explanationTables } from '../cli/format/explanation.ts';
import { rolloutTable } from '../cli/format/outcome.ts';
import { formatBytes } from '../core/wording.ts';
import type { DeltashipError, RolloutResult, ShipResult } from '../index.ts';

// The summary is HTML with no blank line inside a block, so that GitHub reads none of its text as Markdown.

function text(value: string | number): string {
  return String(value).replace(/[&<>"'\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function table(head: string[], rows: (string | number)[][]): string {
  const line = (cells: (string | number)[], tag: string): string =>
    `<tr>${cells.map((cell) => `<${tag}>${text(cell)}</${tag}>`).join('')}</tr>`;
  return rows.length === 0 ? '' : `<table>${line(head, 'th')}${rows.map((row) => line(row, 'td')).join('')}</table>`;
}

export function jobSummary(command: Command | undefined, result: unknown, error: DeltashipError | undefined): string {
  const shipped = command?.name === 'ship' ? (result as ShipResult | undefined) : undefined;
  const title = shipped
    ? `${shipped.name} ${shipped.version} for ${shipped.platform}`
    : `deltaship ${command?.name ?? ''}`;
  const failure = error && `<p><strong>${text(error.code)}</strong>: ${text(error.message)} ${text(error.hint)}</p>`;
  const blocks = [`<h3>${text(title)}</h3>`, failure, ...(command && result ? details(command, result) : [])];
  // GitHub drops a summary of over 1 MiB.
  let room = 1_000_000;
  const fitting = blocks.filter((block) => {
    room -= Buffer.byteLength(block ?? '');
    return block && room > 0;
  });
  return `${fitting.join('\n')}\n`;
}

function details(command: Command, result: unknown): string[] {
  if (command.name === 'deploy') return deployments(result as RolloutResult);
  if (command.name !== 'ship') return [`<pre>${text([command.present(result)].flat().join('\n'))}</pre>`];
  const shipped = result as ShipResult;
  return [...artifacts(shipped), ...deployments(shipped), ...explanation(shipped)];
}

function artifacts({ artifacts: built, planned, uploaded }: ShipResult): string[] {
  if (planned)
    return [
      table(
        ['Would build', 'Devices'],
        planned.map(({ name, devices }) => [name, devices]),
      ),
    ];
  const full = built.find(({ kind }) => kind === 'full');
  const share = (bytes: number): string[] => (full ? [`${((100 * bytes) / full.bytes).toPrecision(3)}%`] : []);
  const rows = built.map(({ name, base, bytes }) => [name, base ?? 'any device', formatBytes(bytes), ...share(bytes)]);
  return [
    table(['Artifact', 'For', 'Size', ...(full ? ['Of full'] : [])], rows),
    uploaded ? '' : '<p>Not uploaded.</p>',
  ];
}

function deployments(result: RolloutResult): string[] {
  const [head = [], ...rows] = rolloutTable(result);
  const logs = result.outcome?.deployments.flatMap(({ logs }) => logs) ?? [];
  return [
    rows.length > 0 ? '<h4>Rollout</h4>' : '',
    table(head, rows),
    ...logs.map(
      ({ device, lines }) =>
        `<details><summary>Log of ${text(device)}</summary><pre>${text(lines.join('\n'))}</pre></details>`,
    ),
  ];
}

function explanation({ explanation: explained }: ShipResult): string[] {
  if (!explained) return [];
  return [
    "<h4>Where the delta's bytes go</h4>",
    ...explanationTables(explained).map(([head = [], ...rows]) => table(head, rows)),
    ...explained.hints.map((hint) => `<p>Hint: ${text(hint)}</p>`),
  ];
}
