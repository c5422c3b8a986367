target_compile_options(core PUBLIC -fwasm-exceptions -msimd128)

# Clang 15's vectoriser of straight code can move a load past a store to the same place, so that
# `p = motion * p` reads a coordinate that it has just written.
if(CMAKE_CXX_COMPILER_VERSION VERSION_LESS 16)
  target_compile_options(core PUBLIC -fno-slp-vectorize)
endif()

set(host_library ${CMAKE_SOURCE_DIR}/wasm/api/host.js)
set(factory_export ${CMAKE_SOURCE_DIR}/wasm/api/factory.js)
set(memory_export ${CMAKE_SOURCE_DIR}/wasm/api/memory.js)
set(engine_folder ${CMAKE_SOURCE_DIR}/public/engine)
set(stack_bytes 2097152)

# Emscripten's scripts are CommonJS, inside a package that is not.
file(WRITE ${engine_folder}/package.json "{ \"type\": \"commonjs\" }\n")

function(add_engine name)
  add_executable(${name} $<TARGET_OBJECTS:api>)
  target_link_libraries(${name} PRIVATE $<TARGET_FILE:core>)
  add_dependencies(${name} core)
  set_target_properties(${name} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${engine_folder}
    LINK_DEPENDS "${host_library};${factory_export};${memory_export}")
  target_link_options(${name} PRIVATE ${ARGN}
    -fwasm-exceptions --no-entry --js-library=${host_library} --extern-post-js=${factory_export}
    -sMODULARIZE -sEXPORT_NAME=createEngine -sFILESYSTEM=0 -sDYNAMIC_EXECUTION=0
    -sNODEJS_CATCH_EXIT=0 -sNODEJS_CATCH_REJECTION=0 -sTOTAL_STACK=${stack_bytes}
    -sALLOW_MEMORY_GROWTH -sINITIAL_MEMORY=32MB -sMAXIMUM_MEMORY=4GB
    # Emscripten ignores the options that are not listed here, and its own list has shrunk.
    -sINCOMING_MODULE_JS_API=wasmBinary,wasmMemory,instantiateWasm,locateFile,mainScriptUrlOrBlob,print,printErr,onAbort,onExit
    -sEXPORTED_FUNCTIONS=_malloc,_free --post-js=${memory_export}
    # V8 optimises a function only for its next call, so the body of a long loop has to stay a
    # function. That is also what `[[gnu::noinline]]` is for in the sources.
    -sBINARYEN_EXTRA_PASSES=--one-caller-inline-max-function-size=20)
endfunction()

add_engine(threaded -pthread -Wno-pthreads-mem-growth -sENVIRONMENT=worker,node
  -sPTHREAD_POOL_SIZE=Module.helperThreads -sDEFAULT_PTHREAD_STACK_SIZE=${stack_bytes})
# The same objects without shared memory, for pages that are not cross-origin isolated.
add_engine(solo -sENVIRONMENT=worker)

# A test of the toolchain: the compiler's flags decide whether CGAL's predicates are exact.
add_executable(predicates EXCLUDE_FROM_ALL tests/wasm/predicates.cpp)
target_link_libraries(predicates PRIVATE core)
set_target_properties(predicates PROPERTIES SUFFIX .cjs)
target_link_options(predicates PRIVATE -fwasm-exceptions --no-entry -sMODULARIZE
  -sEXPORT_NAME=createPredicates -sENVIRONMENT=worker,node -sNODEJS_CATCH_EXIT=0 -sNODEJS_CATCH_REJECTION=0)
