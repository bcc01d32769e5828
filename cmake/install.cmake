include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/shoal)

install(TARGETS shoal_command)
install(TARGETS shoal EXPORT shoal-targets)
install(DIRECTORY include/shoal TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)
install(EXPORT shoal-targets NAMESPACE shoal:: DESTINATION ${package_folder})
# Every release keeps the API of those before it.
write_basic_package_version_file(shoal-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/shoal-config.cmake ${PROJECT_BINARY_DIR}/shoal-config-version.cmake DESTINATION ${package_folder})
