// Runs inside Emscripten's script. A function, because the memory does not exist yet.
Module['memory'] = () => wasmMemory;
