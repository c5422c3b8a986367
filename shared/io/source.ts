import { Failure, InputError } from '../engine/failure.ts';

/** A file that the engine can read a piece at a time, without waiting. */
export interface Source {
  readonly name: string;
  readonly size: number;
  /** Exactly `length` bytes, which last until the next call. */
  read: (offset: number, length: number) => Uint8Array;
  /** A file that this one refers to, such as its texture, if that is at hand. */
  neighbour?: ((path: string) => Source | undefined) | undefined;
  /** The paths inside an archive that is read as one file. They are its neighbours. */
  members?: string[];
  /** What the file was, if these bytes are a translation of it. */
  translated?: { format: string; yUp: boolean };
}

/** A copy of some bytes, to read numbers from. Throws RangeError if they are not all in the file. */
export function fieldsAt(source: Source, offset: number, length: number): DataView {
  if (offset < 0 || offset + length > source.size) throw new RangeError('it is cut short');
  return new DataView(new Uint8Array(source.read(offset, length)).buffer);
}

export function unreadable(name: string, thrown: unknown): Failure {
  if (thrown instanceof Failure) return thrown;
  const cause = thrown instanceof Error ? thrown.message : String(thrown);
  return new InputError(
    `${name}: The file cannot be read (${cause}). Check it, and open it again.`,
  );
}

/** Only workers have it. */
declare const FileReaderSync:
  (new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer }) | undefined;

/** Bytes in memory, in chunks of any size, so that no single array need hold them all. */
export function chunkedSource(name: string, chunks: Uint8Array[]): Source {
  let size = 0;
  const placed = chunks.map((bytes) => ({ bytes, start: (size += bytes.length) - bytes.length }));
  return {
    name,
    size,
    read(offset, length) {
      const piece = new Uint8Array(length);
      for (const { bytes, start } of placed) {
        if (start >= offset + length || start + bytes.length <= offset) continue;
        const part = bytes.subarray(Math.max(offset - start, 0), offset + length - start);
        piece.set(part, Math.max(start - offset, 0));
      }
      return piece;
    },
  };
}

/** In a worker the file stays on the disk. Elsewhere it is loaded first. */
export async function fileSource(file: File): Promise<Source> {
  if (typeof FileReaderSync === 'undefined') {
    const chunks: Uint8Array[] = [];
    for await (const chunk of file.stream()) chunks.push(chunk);
    return chunkedSource(file.name, chunks);
  }
  const reader = new FileReaderSync();
  return {
    name: file.name,
    size: file.size,
    read: (offset, length) =>
      new Uint8Array(reader.readAsArrayBuffer(file.slice(offset, offset + length))),
  };
}
