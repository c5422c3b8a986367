// What the engine may call in JavaScript. Emscripten links this as a library.
mergeInto(LibraryManager.library, {
  host_event: function (name, payload) {
    Module['onEvent'](name, payload);
  },
});
