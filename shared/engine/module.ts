/** What Emscripten makes of wasm/api. */
export interface EngineModule {
  memory(): WebAssembly.Memory;
  _malloc(size: number): number;
  _free(address: number): void;
  _begin_call(name: number, request: number): number;
  _end_call(): void;
  onEvent?: (name: number, payload: number) => void;
  PThread?: { terminateAllThreads(): void };
}

export interface ModuleOptions {
  helperThreads: number;
  wasmBinary?: Uint8Array | ArrayBuffer;
  wasmMemory?: WebAssembly.Memory;
  locateFile?: (name: string) => string;
  mainScriptUrlOrBlob?: string;
  printErr?: (text: string) => void;
}

export type ModuleFactory = (options: ModuleOptions) => Promise<EngineModule>;
