# The readers alone, under libFuzzer and the sanitizers. It needs clang: see scripts/fuzz.js.
file(GLOB_RECURSE fuzzed_sources CONFIGURE_DEPENDS wasm/io/*.cpp)
list(FILTER fuzzed_sources EXCLUDE REGEX "/(writers/|sample_)[^/]*$")
add_executable(fuzz_readers EXCLUDE_FROM_ALL tests/fuzz/fuzz_readers.cpp wasm/geometry/parallel.cpp wasm/scan/scan.cpp
  ${fuzzed_sources})
target_include_directories(fuzz_readers PRIVATE wasm)
target_link_libraries(fuzz_readers PRIVATE libraries)
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_compile_options(fuzz_readers PRIVATE ${sanitizers} -O1 -g1 -D_GLIBCXX_ASSERTIONS)
target_link_options(fuzz_readers PRIVATE ${sanitizers})
target_precompile_headers(fuzz_readers PRIVATE ${common_headers})
