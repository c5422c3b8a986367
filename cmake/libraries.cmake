# The header-only libraries. Each is linked into one folder of the build, because adding
# /usr/include to the path would give Emscripten the host's C library.
set(library_folder ${CMAKE_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${library_folder})

file(TO_CMAKE_PATH "$ENV{CMAKE_PREFIX_PATH}" prefix_includes)
list(TRANSFORM prefix_includes APPEND /include)

foreach(header CGAL/version.h boost/version.hpp Eigen/Core nlohmann/json.hpp
               fast_float/fast_float.h fmt/format.h stb/stb_image.h)
  get_filename_component(name ${header} DIRECTORY)
  find_path(${name}_PARENT ${header} REQUIRED NO_CMAKE_FIND_ROOT_PATH
    HINTS ${prefix_includes} PATHS /usr/include /usr/local/include /opt/homebrew/include PATH_SUFFIXES eigen3)
  if(CMAKE_HOST_WIN32) # There a link needs an administrator.
    file(COPY ${${name}_PARENT}/${name} DESTINATION ${library_folder})
  else()
    file(CREATE_LINK ${${name}_PARENT}/${name} ${library_folder}/${name} SYMBOLIC)
  endif()
endforeach()

add_library(libraries INTERFACE)
target_include_directories(libraries SYSTEM INTERFACE ${library_folder})
# WebAssembly has no rounding modes: without the second, CGAL's filtered predicates are not exact.
target_compile_definitions(libraries INTERFACE CGAL_DISABLE_GMP=1 CGAL_ALWAYS_ROUND_TO_NEAREST)
target_compile_definitions(libraries INTERFACE FMT_HEADER_ONLY)
