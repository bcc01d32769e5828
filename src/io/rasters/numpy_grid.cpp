// NumPy's format: a signature, the length of a header, the header as a Python dictionary, and the values.
#include <cpl_string.h>
#include <cpl_vsi.h>
#include <fmt/format.h>

#include <cstdio>
#include <cstring>
#include <map>

#include "io/common/gdal.hpp"
#include "io/common/text.hpp"
#include "io/rasters/pixels.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

class NumpyGrid : public Pixels {
 public:
  NumpyGrid(std::string name, const std::string& address)
      : name_(std::move(name)), file_(VSIFOpenL(address.c_str(), "rb")) {
    std::array<unsigned char, 10> start{};
    if (!file_ || VSIFReadL(start.data(), start.size(), 1, file()) != 1 ||
        std::memcmp(start.data(), "\x93NUMPY\x01", 7) != 0) {
      fail("is not an array that numpy.save wrote");
    }
    std::string text(start[8] + 256 * start[9], ' ');
    VSIFReadL(text.data(), text.size(), 1, file());
    offset_ = start.size() + text.size();
    std::erase(text, ' ');
    parse(text);
    VSIFSeekL(file(), 0, SEEK_END);
    const double wanted =
        1.0 * header.bands * header.lines * header.columns * GDALGetDataTypeSizeBytes(type_);
    if (static_cast<double>(VSIFTellL(file())) != static_cast<double>(offset_) + wanted)
      fail("is damaged or cut short; save it again");
  }

  void read(int band, int line, int column, int count, double* values) override {
    const GdalScope gdal;
    const int size = GDALGetDataTypeSizeBytes(type_);
    std::vector<char> raw(static_cast<std::size_t>(count) * size);
    const vsi_l_offset cell =
        (static_cast<vsi_l_offset>(band) * header.lines + line) * header.columns + column;
    if (VSIFSeekL(file(), offset_ + cell * size, SEEK_SET) != 0 ||
        VSIFReadL(raw.data(), raw.size(), 1, file()) != 1) {
      fail("is damaged or cut short; save it again");
    }
    GDALCopyWords(raw.data(), type_, size, values, GDT_Float64, sizeof(double), count);
  }

 private:
  [[nodiscard]] VSILFILE* file() const { return static_cast<VSILFILE*>(file_.get()); }
  [[noreturn]] void fail(const std::string& message) const {
    throw InputError(fmt::format("{} {}", name_, message));
  }

  void parse(const std::string& text) {
    const auto value = [&](const std::string& key, char end) {
      const std::size_t at = text.find(key);
      return at == std::string::npos
                 ? ""
                 : text.substr(at + key.size(), text.find(end, at + key.size()) - at - key.size());
    };
    const std::map<std::string, GDALDataType> types = {
        {"|u1", GDT_Byte},   {"|b1", GDT_Byte},    {"<i2", GDT_Int16},
        {"<u2", GDT_UInt16}, {"<i4", GDT_Int32},   {"<u4", GDT_UInt32},
        {"<i8", GDT_Int64},  {"<f4", GDT_Float32}, {"<f8", GDT_Float64}};
    const auto type = types.find(value("'descr':'", '\''));
    if (type == types.end() || value("'fortran_order':", ',') != "False") {
      fail("has a type or an order that is not read; save numpy.ascontiguousarray(array, float)");
    }
    type_ = type->second;
    header.single = type_ == GDT_Float32;
    const CPLStringList lengths(CSLTokenizeString2(value("'shape':(", ')').c_str(), ",", 0));
    const int rank = lengths.size();
    if (rank != 2 && rank != 3)
      fail(fmt::format("has {} dimensions; give (rows, columns) or (times, rows, columns)", rank));
    const auto length = [&](int k) {
      const double count = number_in(lengths[k]).value_or(0);
      if (!(count >= 1 && count <= longest_side))
        fail(fmt::format("has a side that is not from 1 to {} long", longest_side));
      return static_cast<int>(count);
    };
    header.bands = rank == 3 ? length(0) : 1;
    header.lines = length(rank - 2);
    header.columns = length(rank - 1);
  }

  std::string name_;
  Owned<VSIFCloseL> file_;
  vsi_l_offset offset_ = 0;
  GDALDataType type_ = GDT_Unknown;
};

}  // namespace

std::unique_ptr<Pixels> open_numpy(const std::filesystem::path& path, const std::string& variable) {
  const GdalScope gdal;
  if (path.extension() == ".npy") return std::make_unique<NumpyGrid>(path.string(), path.string());
  if (path.extension() != ".npz") return nullptr;
  const std::string archive = fmt::format("/vsizip/{{{}}}", path.string());
  const CPLStringList members(VSIReadDir(archive.c_str()));
  std::vector<std::string> names;
  for (int k = 0; k < members.size(); ++k) {
    names.push_back(std::filesystem::path(members[k]).stem().string());
    if (variable.empty() ? members.size() != 1 : variable != names.back()) continue;
    return std::make_unique<NumpyGrid>(fmt::format("{} in {}", names.back(), path.string()),
                                       archive + "/" + members[k]);
  }
  throw InputError(fmt::format("{} holds the variables {}; choose one with {{ file = ..., variable = ... }}",
                               path.string(), fmt::join(names, ", ")));
}

}  // namespace shoal
