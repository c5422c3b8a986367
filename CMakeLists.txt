# One build for both targets: WebAssembly for the product, native for tests, sanitizers and profiling.
cmake_minimum_required(VERSION 3.20)
project(alphasolid CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

find_program(CCACHE ccache)
if(CCACHE AND NOT EMSCRIPTEN)
  # Without these allowances ccache refuses any file that uses a precompiled header.
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env
      CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime ${CCACHE})
endif()

include(cmake/libraries.cmake)
include(cmake/unity.cmake)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS wasm/*.cpp)
list(FILTER core_sources EXCLUDE REGEX "/wasm/api/[^/]*$")
add_library(core STATIC ${core_sources})
target_include_directories(core PUBLIC wasm)
target_link_libraries(core PUBLIC libraries -pthread)
# No fused multiply-add, so that every processor gives the same bytes.
target_compile_options(core PUBLIC
  -pthread -ffp-contract=off -Wall -Wextra -Wno-missing-field-initializers)
compile_by_folder(core)
set(common_headers <Eigen/Core> <Eigen/Geometry> <algorithm> <functional> <map> <string> <vector>)
target_precompile_headers(core PRIVATE ${common_headers})

# The native build lists the interface too, so that clang-tidy and editors know its flags.
file(GLOB api_sources CONFIGURE_DEPENDS wasm/api/*.cpp)
add_library(api OBJECT EXCLUDE_FROM_ALL ${api_sources})
target_link_libraries(api PUBLIC core)
compile_by_folder(api)
target_compile_options(api PRIVATE -Os)
target_precompile_headers(api PRIVATE ${common_headers} <nlohmann/json.hpp>)

if(SANITIZE)
  include(cmake/sanitize.cmake)
endif()
if(EMSCRIPTEN)
  include(cmake/engine.cmake)
elseif(FUZZ)
  include(cmake/fuzz.cmake)
else()
  include(cmake/tests.cmake)
  include(cmake/benchmark.cmake)
endif()
