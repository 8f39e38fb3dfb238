import type { Chunks } from './content.ts';

/** Cuts a stream into buffers of `size` bytes, or of the size that it gives for each offset. The last may be shorter. */
export async function* splitIntoPieces(
  chunks: Chunks,
  size: number | ((offset: number) => number),
): AsyncIterable<Buffer> {
  const sizeAt = typeof size === 'number' ? (): number => size : size;
  let parts: Uint8Array[] = [];
  let [offset, held, wanted] = [0, 0, sizeAt(0)];
  for await (let chunk of chunks) {
    while (held + chunk.length >= wanted) {
      const taken = wanted - held;
      yield Buffer.concat([...parts, chunk.subarray(0, taken)]);
      chunk = chunk.subarray(taken);
      offset += wanted;
      [parts, held, wanted] = [[], 0, sizeAt(offset)];
    }
    parts.push(chunk);
    held += chunk.length;
  }
  if (held > 0) yield Buffer.concat(parts);
}
