cmake_minimum_required(VERSION 3.18)
project(quasiclique LANGUAGES CXX)

if(MSVC)
  message(FATAL_ERROR "MSVC is not supported: the core needs the vector extensions of GCC or Clang. "
                      "On Windows, install quasiclique inside WSL.")
elseif(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 11)
  message(FATAL_ERROR "GCC 11 or later is needed, and this is ${CMAKE_CXX_COMPILER_VERSION}. "
                      "Name a later one in CXX.")
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
option(QC_WERROR "Treat compiler warnings as errors" OFF)
option(QC_EMULATE_AVX512 "For tests: run the 64-byte path with AVX2 and stand-ins" OFF)
set(QC_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
find_package(nanobind CONFIG REQUIRED)

# The checker of certificates is a module of its own, so that it cannot call the search.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS cpp/*.cpp)
list(FILTER sources EXCLUDE REGEX "/cpp/checker/[^/]+$")
# From Python 3.12, nanobind can keep to the stable ABI, so one wheel serves all later versions.
nanobind_add_module(_core STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
nanobind_add_module(_checker STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS cpp/checker/module.cpp)
target_include_directories(_core PRIVATE cpp)
if(QC_EMULATE_AVX512)
  target_compile_definitions(_core PRIVATE QC_EMULATE_AVX512)
  target_compile_options(_core PRIVATE -Wno-psabi)
endif()
get_target_property(nanobind_library _core LINK_LIBRARIES)
list(FILTER nanobind_library INCLUDE REGEX "^nanobind-static")
set_target_properties(${nanobind_library} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

foreach(module IN ITEMS _core _checker)
  target_compile_options(${module} PRIVATE -Wall -Wextra -Wshadow $<$<BOOL:${QC_WERROR}>:-Werror>)
  if(QC_SANITIZE)
    set(sanitize -fsanitize=${QC_SANITIZE} -fno-sanitize-recover=all)
    target_compile_options(${module} PRIVATE ${sanitize} -O0 -g1 -D_GLIBCXX_ASSERTIONS)
    target_link_options(${module} PRIVATE ${sanitize})
  else()
    # The stub is generated from the module, so the two cannot disagree.
    nanobind_add_stub(${module}_stub MODULE ${module} OUTPUT ${module}.pyi
                      PYTHON_PATH $<TARGET_FILE_DIR:${module}> DEPENDS ${module})
    install(TARGETS ${module} LIBRARY DESTINATION quasiclique)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${module}.pyi DESTINATION quasiclique)
  endif()
endforeach()

# A file spends much of its time on headers, so each folder is compiled as one.
set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS sources)
  string(REGEX MATCH "([a-z]+)/[^/]+$" _ ${source})
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${CMAKE_MATCH_1})
endforeach()
# The search stays apart, as it was timed a little slower in a larger unit.
if(NOT QC_SANITIZE)
  list(FILTER sources INCLUDE REGEX "/cpp/search/[^/]+$")
  set_source_files_properties(${sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()
