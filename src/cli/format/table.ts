/** Lines up rows of cells. A column of numbers or sizes is set to the right. */
export function formatTable(rows: string[][]): string[] {
  const columns = Array.from({ length: Math.max(0, ...rows.map((row) => row.length)) }, (_, index) => {
    const cells = rows.map((row) => row[index] ?? '');
    const isNumeric = cells.length > 1 && cells.slice(1).every((cell) => /^(|[\d.,]+( ?([kMGT]?B|%|x))?)$/.test(cell));
    return { width: cells.reduce((widest, cell) => Math.max(widest, cell.length), 0), isNumeric };
  });
  return rows.map((row) =>
    columns
      .map(({ width, isNumeric }, index) =>
        isNumeric ? (row[index] ?? '').padStart(width) : (row[index] ?? '').padEnd(width),
      )
      .join('  ')
      .trimEnd(),
  );
}

/** Formats tables whose first rows are headings, with a blank line between them. One with no other rows is left out. */
export function formatTables(...all: string[][][]): string[] {
  const shown = all.filter((rows) => rows.length > 1);
  return shown
    .flatMap(([head = [], ...rows]) => ['', ...formatTable([head.map((cell) => cell.toUpperCase()), ...rows])])
    .slice(1);
}
