# The whole core and its tests under the sanitizers. It needs clang: see scripts/sanitize.js.
set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
target_compile_options(core PUBLIC ${sanitizers} -O1 -g1 -D_GLIBCXX_ASSERTIONS)
target_link_options(core PUBLIC ${sanitizers})
