find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(GDAL CONFIG REQUIRED)
find_package(nlohmann_json REQUIRED)
include(GoogleTest)

add_executable(shoal_tests
  command/command_test.cpp
  command/results_test.cpp
  files/case_test.cpp
  files/raster_test.cpp
  files/series_test.cpp
  numerics/operator_test.cpp
  numerics/quadrature.cpp
  solver/accuracy_test.cpp
  solver/api_test.cpp
  solver/boundary_test.cpp
  solver/property_test.cpp
  solver/single_precision_test.cpp
  support/files.cpp
  support/main.cpp
  support/setups.cpp
  support/smooth_flow.cpp)
target_include_directories(shoal_tests PRIVATE .)
target_compile_definitions(shoal_tests PRIVATE SHOAL_COMMAND="$<TARGET_FILE:shoal_command>")
target_link_libraries(shoal_tests PRIVATE
  shoal_case GTest::gmock rapidcheck GDAL::GDAL PkgConfig::netcdf nlohmann_json::nlohmann_json)
add_dependencies(shoal_tests shoal_command)
# Tests run side by side, so a thread that spins while it waits would starve another test.
gtest_discover_tests(shoal_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
  PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)

add_test(NAME Install.CommandAndPackageWorkOutsideTheCheckout
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/command/install_test.sh ${PROJECT_BINARY_DIR} ${PROJECT_SOURCE_DIR})

# Every example against its known answer, on all but the finest grids.
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.toml)
foreach(path IN LISTS examples)
  cmake_path(GET path STEM name)
  add_test(NAME Verify.${name} COMMAND shoal_command verify ${name})
  set_tests_properties(Verify.${name} PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)
endforeach()

# `make test` prepares this Python, which has the SWASHES library of exact solutions.
add_test(NAME Swashes.SolutionsConverge
  COMMAND ${PROJECT_BINARY_DIR}/venv/bin/python -m pytest -q -p no:cacheprovider tests/exact
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(Swashes.SolutionsConverge PROPERTIES ENVIRONMENT SHOAL=$<TARGET_FILE:shoal_command>)
