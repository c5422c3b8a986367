// Imported as a module, Emscripten's script would keep its factory to itself.
globalThis.createEngine = createEngine;
