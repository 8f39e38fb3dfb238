/** Copies JSON data with the secrets hidden in every string. A secret that has been escaped or cut can no longer be found. */
export function redactData<T>(data: T, redact: (text: string) => string): T {
  const [copy] = JSON.parse(JSON.stringify([data]), (_key, value) =>
    typeof value === 'string' ? redact(value) : value,
  );
  return copy ?? undefined;
}
