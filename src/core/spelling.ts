/**
 * Finds the name that `written` is most likely a misspelling of, if any is close enough. Case makes no difference, and
 * of names that are equally close the first wins.
 */
export function findNearestName(written: string, names: Iterable<string>): string | undefined {
  const wanted = written.trim().toLowerCase();
  let nearest: string | undefined;
  let limit = Math.max(Math.round(wanted.length / 3), 1);
  for (const name of names) {
    if (Math.abs(name.length - wanted.length) > limit) continue;
    const edits = countEdits(wanted, name.toLowerCase());
    if (edits <= limit) [nearest, limit] = [name, edits - 1];
  }
  return nearest;
}

/** Counts the characters to add, drop, replace or swap with a neighbour, to turn one text into another. */
function countEdits(from: string, to: string): number {
  const rows = [Array.from({ length: to.length + 1 }, (_, column) => column)];
  const at = (row: number, column: number): number => rows[row]?.[column] ?? Infinity;
  for (let row = 1; row <= from.length; row++) {
    const cells = [row];
    rows.push(cells);
    for (let column = 1; column <= to.length; column++) {
      const isSwap = from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      const replacing = at(row - 1, column - 1) + Number(from[row - 1] !== to[column - 1]);
      const swapping = isSwap ? at(row - 2, column - 2) + 1 : Infinity;
      cells.push(Math.min(at(row - 1, column) + 1, at(row, column - 1) + 1, replacing, swapping));
    }
  }
  return at(from.length, to.length);
}
