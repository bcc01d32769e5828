#include "io/results/frame_file.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <netcdf.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <utility>

#include "io/results/grid_mapping.hpp"
#include "shoal/shoal.hpp"

namespace shoal {
namespace {

/// HDF5 crashes at exit if it tries again to close a file that a full disk broke. It lies behind the NetCDF
/// library, so it is asked by name, and before its first use.
[[maybe_unused]] const bool hdf5_told = [] {
  void* leave_exit_alone = dlsym(RTLD_DEFAULT, "H5dont_atexit");
  return leave_exit_alone != nullptr && reinterpret_cast<int (*)()>(leave_exit_alone)() >= 0;
}();

struct Block {
  Block(std::size_t frame, const Window& w)
      : start{frame, static_cast<std::size_t>(w.row), static_cast<std::size_t>(w.column)},
        count{1, static_cast<std::size_t>(w.rows), static_cast<std::size_t>(w.columns)} {}
  std::array<std::size_t, 3> start, count;
};

}  // namespace

FrameFile::FrameFile(std::filesystem::path path, const Storage& storage) : path_(std::move(path)) {
  // An absolute path cannot be taken for a URL.
  check(nc_create(std::filesystem::absolute(path_).c_str(), NC_NETCDF4 | NC_CLOBBER, &file_));
  try {
    define(storage);
  } catch (...) {
    nc_close(file_);
    throw;
  }
}

FrameFile::~FrameFile() {
  if (file_ >= 0) nc_close(file_);
}

void FrameFile::check(int status) const {
  if (status == NC_NOERR) return;
  // NetCDF says "Permission denied" whatever kept it from creating a file, even a full disk.
  throw OutputError(
      fmt::format("cannot write {}: {}; check that the disk has room and the folder is writable",
                  path_.string(), status == EACCES ? "the file could not be created" : nc_strerror(status)));
}

void FrameFile::describe(int variable,
                         std::initializer_list<std::pair<const char*, std::string>> attributes) {
  for (const auto& [name, text] : attributes)
    check(nc_put_att_text(file_, variable, name, text.size(), text.data()));
}

void FrameFile::define(const Storage& storage) {
  const Grid& grid = storage.grid;
  describe(NC_GLOBAL, {{"Conventions", "CF-1.8"},
                       {"title", storage.title},
                       {"source", fmt::format("Shoal {}", version())},
                       {"history", "computed by shoal run"}});
  check(nc_put_att_int(file_, NC_GLOBAL, "shoal_format_version", NC_INT, 1, &results_format));

  std::vector<int> dimensions;
  const auto define_axis = [&](const char* name, std::size_t length) {
    int variable = 0;
    check(nc_def_dim(file_, name, length, &dimensions.emplace_back()));
    check(nc_def_var(file_, name, NC_DOUBLE, 1, &dimensions.back(), &variable));
    return variable;
  };
  time_ = define_axis("time", NC_UNLIMITED);
  const int y = define_axis("y", grid.rows);
  const int x = define_axis("x", grid.columns);
  // QGIS takes a bare "s" for hours, and pairs the velocities by these long names.
  describe(time_,
           {{"standard_name", "time"},
            {"long_name", "time"},
            {"units", "seconds since " + (storage.start ? to_text(*storage.start) : "2000-01-01 00:00:00")},
            {"calendar", "proleptic_gregorian"},
            {"axis", "T"}});
  const bool sphere = grid.on_sphere();
  describe(y, {{"standard_name", sphere ? "latitude" : "projection_y_coordinate"},
               {"long_name", sphere ? "latitude" : "northing"},
               {"units", sphere ? "degrees_north" : "m"},
               {"axis", "Y"}});
  describe(x, {{"standard_name", sphere ? "longitude" : "projection_x_coordinate"},
               {"long_name", sphere ? "longitude" : "easting"},
               {"units", sphere ? "degrees_east" : "m"},
               {"axis", "X"}});
  fields_ = {define_field(storage, dimensions, frame_names[0], "water depth", "m"),
             define_field(storage, dimensions, frame_names[1], "water level", "m"),
             define_field(storage, dimensions, frame_names[2], "x-component of velocity", "m s-1"),
             define_field(storage, dimensions, frame_names[3], "y-component of velocity", "m s-1")};
  bed_ = define_field(storage, {dimensions[1], dimensions[2]}, "bed", "bed elevation", "m");
  if (storage.crs.known()) {
    int crs = 0;
    check(nc_def_var(file_, "crs", NC_INT, 0, nullptr, &crs));
    copy_grid_mapping(storage.crs, path_.string() + ".crs", file_, crs);
    describe(crs, {{"crs_wkt", storage.crs.wkt}, {"spatial_ref", storage.crs.wkt}});
  }
  check(nc_enddef(file_));

  std::vector<double> centres(std::max(grid.columns, grid.rows));
  for (int column = 0; column < grid.columns; ++column) centres[column] = grid.x(column);
  check(nc_put_var_double(file_, x, centres.data()));
  for (int row = 0; row < grid.rows; ++row) centres[row] = grid.y(row);
  check(nc_put_var_double(file_, y, centres.data()));
}

int FrameFile::define_field(const Storage& storage, const std::vector<int>& dimensions, const char* name,
                            const char* long_name, const char* units) {
  const nc_type type = storage.precision == Precision::single ? NC_FLOAT : NC_DOUBLE;
  int variable = 0;
  check(nc_def_var(file_, name, type, static_cast<int>(dimensions.size()), dimensions.data(), &variable));
  // A chunk is one strip, written once and whole, so it needs no cache.
  const Block strip(0, {0, 0, storage.grid.columns, std::min(strip_rows, storage.grid.rows)});
  check(nc_def_var_chunking(file_, variable, NC_CHUNKED, &strip.count[3 - dimensions.size()]));
  check(nc_set_var_chunk_cache(file_, variable, 1, 1, 1));
  check(nc_def_var_deflate(file_, variable, 1, 1, 1));
  const double missing = std::nan("");
  check(nc_put_att_double(file_, variable, "_FillValue", type, 1, &missing));
  describe(variable, {{"long_name", long_name}, {"units", units}});
  if (storage.crs.known()) describe(variable, {{"grid_mapping", "crs"}});
  return variable;
}

void FrameFile::write_bed(const Window& strip, const std::vector<double>& bed) {
  const Block block(0, strip);
  check(nc_put_vara_double(file_, bed_, &block.start[1], &block.count[1], bed.data()));
}

void FrameFile::write(const Window& strip, const Frame& frame) {
  const Block block(frames_, strip);
  for (std::size_t k = 0; k < frame.size(); ++k) {
    const int status =
        nc_put_vara_double(file_, fields_[k], block.start.data(), block.count.data(), frame[k].data());
    // Only a state that the solver is about to refuse overflows a float, and its message is the useful one.
    if (status != NC_ERANGE) check(status);
  }
}

void FrameFile::finish_frame(double time) {
  check(nc_put_var1_double(file_, time_, &frames_, &time));
  ++frames_;
  check(nc_sync(file_));
}

void FrameFile::close() { check(nc_close(std::exchange(file_, -1))); }

}  // namespace shoal
