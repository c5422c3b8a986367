// The messages between the page and the worker that holds the engine.
import type { FailureKind } from '../../shared/engine/failure.ts';
import type { Service } from './service.ts';

export type CallName = keyof Service;
export type Arguments<Name extends CallName> = Parameters<Service[Name]>;
export type Result<Name extends CallName> = Awaited<ReturnType<Service[Name]>>;

export interface Launch {
  /** The address of Emscripten's scripts, unless the worker has one built in. */
  folder?: string;
  wasmBinary?: ArrayBuffer;
  /** Missing where the page cannot share memory. */
  threads?: number | undefined;
}

/** Each gets any number of events, then one result or one failure. */
export type Request = { launch: Launch } | { call: CallName; args: unknown[] };

export type Response =
  | { event: string; payload: unknown }
  | { result: unknown }
  | { failure: FailureKind; message: string };

/** The buffers inside a value that can be moved to the other thread in place of being copied. */
export function transferables(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    if (value.buffer instanceof ArrayBuffer) found.add(value.buffer);
  } else if (typeof value === 'object' && value !== null) {
    for (const part of Object.values(value)) transferables(part, found);
  }
  return found;
}
