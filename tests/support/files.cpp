#include "support/files.hpp"

#include <fmt/core.h>
#include <netcdf.h>
#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <iterator>
#include <stdexcept>

#include "io/common/gdal.hpp"
#include "run/run.hpp"

namespace shoal::test {
namespace {

void require(bool succeeded, const std::string& what) {
  if (!succeeded) throw std::runtime_error("the test could not " + what);
}

void transfer(GDALRWFlag direction, GDALRasterBandH band, Values& values) {
  const int columns = GDALGetRasterBandXSize(band);
  const int rows = GDALGetRasterBandYSize(band);
  values.resize(static_cast<std::size_t>(columns) * rows);
  require(GDALRasterIO(band, direction, 0, 0, columns, rows, values.data(), columns, rows, GDT_Float64, 0,
                       0) == CE_None,
          "move a raster's values");
}

}  // namespace

void InFolder::SetUp() {
  std::string name = (std::filesystem::temp_directory_path() / "shoal-XXXXXX").string();
  require(mkdtemp(name.data()) != nullptr, "make a folder");
  folder_ = name;
}

void InFolder::TearDown() { std::filesystem::remove_all(folder_); }

void InFolder::write(const std::string& name, const std::string& bytes) const {
  std::ofstream(path(name), std::ios::binary) << bytes;
}

std::string InFolder::read(const std::string& name) const {
  std::ifstream file(path(name), std::ios::binary);
  require(file.is_open(), "open " + name);
  return {std::istreambuf_iterator<char>(file), {}};
}

void InFolder::write_raster(const std::string& name, const RasterFile& raster) const {
  const GdalScope gdal;
  RasterFile copy = raster;
  const Dataset dataset(GDALCreate(GDALGetDriverByName("GTiff"), path(name).c_str(), raster.columns,
                                   static_cast<int>(raster.values.size()) / raster.columns, 1,
                                   GDALGetDataTypeByName(raster.type.c_str()), nullptr));
  GDALSetGeoTransform(dataset.get(), copy.transform.data());
  if (!raster.crs.empty()) GDALSetProjection(dataset.get(), parse_crs(raster.crs).wkt.c_str());
  GDALRasterBandH band = GDALGetRasterBand(dataset.get(), 1);
  if (raster.nodata) GDALSetRasterNoDataValue(band, *raster.nodata);
  GDALSetRasterScale(band, raster.scale);
  GDALSetRasterOffset(band, raster.offset);
  transfer(GF_Write, band, copy.values);
}

RasterFile InFolder::read_raster(const std::string& name) const {
  const GdalScope gdal;
  const Dataset dataset(GDALOpen(path(name).c_str(), GA_ReadOnly));
  require(dataset != nullptr, "open " + name);
  GDALRasterBandH band = GDALGetRasterBand(dataset.get(), 1);
  RasterFile raster;
  raster.columns = GDALGetRasterXSize(dataset.get());
  GDALGetGeoTransform(dataset.get(), raster.transform.data());
  raster.crs = crs_of(GDALGetSpatialRef(dataset.get())).name;
  raster.nodata = GDALGetRasterNoDataValue(band, nullptr);
  raster.type = GDALGetDataTypeName(GDALGetRasterDataType(band));
  transfer(GF_Read, band, raster.values);
  return raster;
}

Values InFolder::read_variable(const std::string& file, const std::string& variable) const {
  int id = 0;
  int number = 0;
  int rank = 0;
  std::array<int, 3> dimensions{};
  require(nc_open(path(file).c_str(), NC_NOWRITE, &id) == NC_NOERR, "open " + file);
  require(nc_inq_varid(id, variable.c_str(), &number) == NC_NOERR, "find " + variable);
  nc_inq_var(id, number, nullptr, nullptr, &rank, dimensions.data(), nullptr);
  std::size_t size = 1;
  for (int k = 0; k < rank; ++k) {
    std::size_t length = 0;
    nc_inq_dimlen(id, dimensions[k], &length);
    size *= length;
  }
  Values values(size);
  require(nc_get_var_double(id, number, values.data()) == NC_NOERR, "read " + variable);
  nc_close(id);
  return values;
}

Case InFolder::parse(const std::string& text, const std::vector<std::string>& overrides) const {
  write("case.toml", text);
  return read_case({path("case.toml"), overrides});
}

std::string InFolder::refusal(const std::string& text, const std::vector<std::string>& overrides) const {
  try {
    (void)build_model(parse(text, overrides).setup, path("case.toml"));
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

Outcome InFolder::shell(const std::string& line) const {
  write("script.sh", fmt::format("cd '{}'\nPATH='{}':$PATH\nexec > output.txt 2>&1\n{}\n", folder_.string(),
                                 std::filesystem::path(SHOAL_COMMAND).parent_path().string(), line));
  const int status = std::system(fmt::format("bash '{}'", path("script.sh").string()).c_str());
  return {WEXITSTATUS(status), read("output.txt")};
}

Values cells_of(const Field& field, const Grid& grid) {
  return field.read(grid, {0, 0, grid.columns, grid.rows});
}

}  // namespace shoal::test
