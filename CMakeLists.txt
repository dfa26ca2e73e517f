cmake_minimum_required(VERSION 3.18)
project(imlcs LANGUAGES CXX)

option(IMLCS_SANITIZE "Build the kernel with AddressSanitizer and UBSan" OFF)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

# One source, one module for each CPU path. A domain keeps each module's types to itself.
function(add_kernel name)
  nanobind_add_module(${name} NOMINSIZE NB_DOMAIN imlcs${name} imlcs/engine/native/binding.cpp)
  target_compile_definitions(${name} PRIVATE IMLCS_MODULE=${name})
  # Fused multiplications would round differently from one CPU to the next.
  target_compile_options(${name} PRIVATE -Wall -Wextra -Wno-psabi -ffp-contract=off ${ARGN})
  if(IMLCS_SANITIZE)
    target_compile_definitions(${name} PRIVATE _GLIBCXX_ASSERTIONS)
    target_compile_options(${name} PRIVATE
      -O1 -g1 -Werror -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_link_options(${name} PRIVATE -fsanitize=address,undefined)
  endif()
  install(TARGETS ${name} LIBRARY DESTINATION imlcs/engine/native)
endfunction()

add_kernel(_portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64")
  add_kernel(_avx2 -mavx2 -mbmi -mbmi2 -mpopcnt)
endif()

# The repository holds one copy of the workflow; `imlcs init` and `imlcs run` use this one of it.
if(NOT SKBUILD_STATE STREQUAL "editable")
  install(FILES Snakefile DESTINATION imlcs/bundle)
  install(DIRECTORY workflow config data DESTINATION imlcs/bundle)
endif()
