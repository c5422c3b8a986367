/**
 * - `input`: the user can mend it, and the message says how.
 * - `cancelled`: the user asked for it.
 * - `memory`, `internal`: the engine gave up, and must be replaced before it is used again.
 */
export type FailureKind = 'input' | 'cancelled' | 'memory' | 'internal';

/** The one error type of the front ends. Its message is written for the user. */
export class Failure extends Error {
  constructor(
    readonly kind: FailureKind,
    message: string,
  ) {
    super(message);
  }

  /** Explains anything that was thrown. */
  static from(thrown: unknown): Failure {
    if (thrown instanceof Failure) return thrown;
    const detail = thrown instanceof Error ? thrown.message : String(thrown);
    return /out of memory|\bOOM\b|allocation failed|could not allocate/i.test(detail)
      ? Failure.outOfMemory()
      : Failure.internal(detail);
  }

  static cancelled(): Failure {
    return new Failure('cancelled', 'Cancelled.');
  }

  static outOfMemory(): Failure {
    return new Failure(
      'memory',
      'The engine ran out of memory. Use a larger tolerance, or a scan with fewer points.',
    );
  }

  static internal(detail: string): Failure {
    return new Failure(
      'internal',
      `The engine failed (${detail}). This is a fault in Alphasolid, not in your scan. ` +
        'Another tolerance or method may avoid it.',
    );
  }
}

/** A refusal whose message names the cause and says what to do. */
export class InputError extends Failure {
  constructor(message: string) {
    super('input', message);
  }
}
