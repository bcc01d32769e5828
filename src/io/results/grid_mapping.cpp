#include "io/results/grid_mapping.hpp"

#include <netcdf.h>

#include <array>
#include <string_view>

#include "io/common/gdal.hpp"
#include "io/common/netcdf_file.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

void copy_attributes(const NetcdfFile& from, int file, int variable) {
  int mapping = 0;
  int count = 0;
  if (nc_inq_varid(from.id(), from.text("Band1", "grid_mapping").c_str(), &mapping) != NC_NOERR) return;
  nc_inq_varnatts(from.id(), mapping, &count);
  for (int k = 0; k < count; ++k) {
    std::array<char, NC_MAX_NAME + 1> name{};
    nc_inq_attname(from.id(), mapping, k, name.data());
    if (name.data() != std::string_view("GeoTransform"))
      nc_copy_att(from.id(), mapping, name.data(), file, variable);
  }
}

}  // namespace

void copy_grid_mapping(const Crs& crs, const std::filesystem::path& scratch, int file, int variable) {
  const GdalScope gdal;
  Dataset sample(GDALCreate(GDALGetDriverByName("netCDF"), std::filesystem::absolute(scratch).c_str(), 2, 2,
                            1, GDT_Byte, nullptr));
  if (sample) place(sample, north_up({2, 2}), crs);
  sample.reset();
  try {
    copy_attributes(NetcdfFile(scratch), file, variable);
  } catch (const InputError&) {
    // The WKT says it all, and a full disk is about to be reported.
  }
  std::error_code ignored;
  std::filesystem::remove(scratch, ignored);
}

}  // namespace shoal
