#pragma once

namespace shoal {

/// Registers GDAL's drivers with every way to a network closed. A local file, such as a virtual raster, can
/// name others by address.
void register_local_drivers();

}  // namespace shoal
