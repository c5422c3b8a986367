// The messages between a caller and the worker that holds its engine.
import type { Events } from '../../shared/engine/calls.ts';
import type { FailureKind } from '../../shared/engine/failure.ts';

/** The first request is `launch`. Each gets any number of events, then one result or one failure. */
export type Request = { launch: unknown } | { call: string; args: unknown[] };

export type Response =
  | { event: keyof Events; payload: unknown }
  | { result: unknown }
  | { failure: FailureKind; message: string };

/** The result of a launch. */
export interface Launched {
  threads: number;
  /** The cell that cancels a call. Missing where threads cannot share memory. */
  interrupt: Int32Array | undefined;
}

/** A worker, of whatever kind the platform has. */
export interface Thread {
  /** What that worker needs to start its engine. */
  launch: unknown;
  post(request: Request): void;
  terminate(): void;
  /** Whether the thread should keep the process alive. */
  setBusy?(isBusy: boolean): void;
}

export type Spawn = (
  onResponse: (response: Response) => void,
  onCrash: (cause: unknown) => void,
) => Thread;
