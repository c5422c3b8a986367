# The native programs of `npm run bench`.
foreach(name make_scan make_views native_pipeline advancing_front)
  add_executable(${name} EXCLUDE_FROM_ALL tests/benchmark/${name}.cpp)
endforeach()
target_link_libraries(make_scan PRIVATE core)
target_link_libraries(make_views PRIVATE core)
target_link_libraries(native_pipeline PRIVATE core)

# The peer gets CGAL as it ships, without the definitions that WebAssembly needs.
target_include_directories(advancing_front SYSTEM PRIVATE ${library_folder})
target_compile_options(advancing_front PRIVATE -frounding-math)
target_link_libraries(advancing_front PRIVATE gmp mpfr)
