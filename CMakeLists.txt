cmake_minimum_required(VERSION 3.25)
project(shoal VERSION 0.1.0 LANGUAGES C CXX)

option(SHOAL_BUILD_TESTS "Build the tests" OFF)
option(SHOAL_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(SHOAL_MPI "Let the command run on a cluster, if MPI is installed" ON)
option(SHOAL_WARNINGS_AS_ERRORS "Stop at any compiler warning" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_COMPILE_WARNING_AS_ERROR ${SHOAL_WARNINGS_AS_ERRORS})
# No -ffast-math and no -march: results must not depend on the threads, nor the program on the build machine.
add_compile_options(-Wall -Wextra -Wshadow -ffp-contract=off -fno-math-errno)
# SSSE3 would add nothing between SSE4 and the scalar fallback. Vectors without a fixed size cannot be members.
add_compile_definitions("HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")

include(GNUInstallDirs)
find_package(hwy 1.0.3 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(fmt 9 REQUIRED)

add_subdirectory(src)
include(cmake/install.cmake)

if(SHOAL_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(SHOAL_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
