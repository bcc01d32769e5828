# The solver, behind the public API. It reads no file.
add_library(shoal STATIC
  engine/engine.cpp
  engine/sweep.cpp
  engine/tiling.cpp
  forcing/boundary.cpp
  forcing/characteristics.cpp
  forcing/opening.cpp
  forcing/section.cpp
  forcing/series.cpp
  model/model.cpp
  model/observe.cpp
  model/simulation.cpp
  model/validate.cpp)
add_library(shoal::shoal ALIAS shoal)
target_compile_features(shoal PUBLIC cxx_std_20)
target_compile_definitions(shoal PRIVATE SHOAL_VERSION="${PROJECT_VERSION}")
target_include_directories(shoal
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE .)
target_link_libraries(shoal PRIVATE hwy::hwy OpenMP::OpenMP_CXX fmt::fmt)

# The same kernels again, in single precision.
add_library(shoal_single OBJECT engine/sweep.cpp)
target_compile_definitions(shoal_single PRIVATE SHOAL_SINGLE)
target_include_directories(shoal_single PRIVATE . ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(shoal_single PRIVATE hwy::hwy)
target_sources(shoal PRIVATE $<TARGET_OBJECTS:shoal_single>)

# Case files and results, for the command and the tests.
find_package(GDAL 3.6 CONFIG REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(netcdf REQUIRED IMPORTED_TARGET GLOBAL netcdf)
pkg_check_modules(muparser REQUIRED IMPORTED_TARGET muparser)
find_package(tomlplusplus 3.3 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(CLI11 2 REQUIRED)
include(../cmake/examples.cmake)

add_library(shoal_case STATIC
  io/crs.cpp
  io/frame_file.cpp
  io/gauge_file.cpp
  io/gdal.cpp
  io/geotiff.cpp
  io/polygons.cpp
  io/raster.cpp
  io/resample.cpp
  io/series_file.cpp
  io/table.cpp
  io/text.cpp
  io/text_grid.cpp
  case/case.cpp
  case/document.cpp
  case/entry.cpp
  case/examples.cpp
  case/formula.cpp
  case/read_boundary.cpp
  case/read_field.cpp
  case/read_grid.cpp
  case/results.cpp
  case/run.cpp
  case/sampler.cpp
  case/schedule.cpp
  case/suggest.cpp
  case/summary.cpp)
target_include_directories(shoal_case PUBLIC . PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(shoal_case
  PUBLIC shoal hwy::hwy fmt::fmt
  PRIVATE GDAL::GDAL PkgConfig::netcdf PkgConfig::muparser tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json)

add_executable(shoal_command
  verify/dam_breaks.cpp
  verify/shores.cpp
  verify/thacker.cpp
  verify/verifier.cpp
  verify/verify.cpp
  cli/commands.cpp
  cli/main.cpp
  cli/progress.cpp)
set_target_properties(shoal_command PROPERTIES OUTPUT_NAME shoal)
target_link_libraries(shoal_command PRIVATE shoal_case CLI11::CLI11)
