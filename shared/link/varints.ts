// Whole numbers in as few bytes as their size needs: seven bits a byte, the sign in the lowest bit.

export function writeVarints(values: Iterable<number>): Uint8Array<ArrayBuffer> {
  const bytes: number[] = [];
  for (const value of values) {
    let rest = value < 0 ? -2 * value - 1 : 2 * value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) bytes.push(128 + (rest % 128));
    bytes.push(rest);
  }
  return Uint8Array.from(bytes);
}

export function readVarints(bytes: Uint8Array): number[] {
  const values: number[] = [];
  let [folded, scale] = [0, 1];
  for (const byte of bytes) {
    folded += (byte % 128) * scale;
    scale *= 128;
    if (byte >= 128) continue;
    values.push(folded % 2 === 0 ? folded / 2 : -(folded + 1) / 2);
    [folded, scale] = [0, 1];
  }
  return values;
}
