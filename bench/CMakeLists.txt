find_package(benchmark REQUIRED)
set(CMAKE_UNITY_BUILD OFF)

add_executable(shoal_kernels kernels.cpp)
target_include_directories(shoal_kernels PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(shoal_kernels PRIVATE shoal_case benchmark::benchmark)

add_executable(shoal_skipping skipping.cpp)
target_link_libraries(shoal_skipping PRIVATE shoal_case)
