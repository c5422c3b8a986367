/** A DXF file's entities and header: each has its `type`, and the last value of each group code. */
export function readDxf(bytes) {
  const lines = String(Buffer.from(bytes)).trimEnd().split('\n');
  const records = [];
  for (let i = 0; i < lines.length; i += 2) {
    if (lines[i] === '0') records.push({ type: lines[i + 1] });
    else records.at(-1)[lines[i]] = Number(lines[i + 1]);
  }
  const ofType = (wanted) => records.filter(({ type }) => type === wanted);
  return { units: records[0][70], ofType };
}
