// The engine as machine code, kept in a file. V8 would otherwise spend a second of each run on
// compiling it. Browsers keep such code by themselves, but Node has no interface for that, so this
// calls V8's own functions. V8 refuses code of another version or processor, and then compiles.
import { createHash } from 'node:crypto';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInThisContext } from 'node:vm';

/** V8 does not check that the code was made from this binary, so the file's name does. */
function fileFor(binary: Uint8Array): string {
  const folder = dirname(createRequire(import.meta.url).resolve('#worker'));
  return join(folder, `${createHash('sha1').update(binary).digest('hex')}.code`);
}

/** The flags are set back, since Node's own compiled code is of no use under others. */
function withFlags<Result>(flags: string[], value: boolean, act: () => Result): Result {
  const set = (on: boolean) => {
    for (const flag of flags) setFlagsFromString(`--${on ? '' : 'no-'}${flag}`);
  };
  set(value);
  try {
    return act();
  } finally {
    set(!value);
  }
}

function callV8(name: string, ...values: unknown[]): unknown {
  const names = values.map((_, index) => `value${String(index)}`).join();
  return withFlags(['allow-natives-syntax'], true, () => {
    const call = runInThisContext(`(${names}) => %${name}(${names})`) as (
      ...values: unknown[]
    ) => unknown;
    return call(...values);
  });
}

export function saveMachineCode(binary: Uint8Array<ArrayBuffer>): void {
  // The first flag clears the next two, and V8 would not set those back.
  const flags = ['liftoff', 'wasm-tier-up', 'wasm-dynamic-tiering', 'wasm-lazy-compilation'];
  const optimised = withFlags(flags, false, () => new WebAssembly.Module(binary));
  const file = fileFor(binary);
  const code = callV8('SerializeWasmModule', optimised) as ArrayBuffer;
  writeFileSync(`${file}.part`, new Uint8Array(code));
  renameSync(`${file}.part`, file);
}

/** Nothing, if none was saved for this binary, this Node and this processor. */
export function savedMachineCode(binary: Uint8Array): WebAssembly.Module | undefined {
  try {
    const module = callV8('DeserializeWasmModule', readFileSync(fileFor(binary)).buffer, binary);
    return module instanceof WebAssembly.Module ? module : undefined;
  } catch {
    return undefined;
  }
}
