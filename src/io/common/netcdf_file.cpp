#include "io/common/netcdf_file.hpp"

#include <fmt/core.h>
#include <netcdf.h>

#include <array>
#include <functional>
#include <numeric>

#include "shoal/error.hpp"

namespace shoal {

NetcdfFile::NetcdfFile(std::filesystem::path path) : path_(std::move(path)) {
  // A normal, absolute path cannot be taken for a URL.
  check(
      nc_open(std::filesystem::weakly_canonical(std::filesystem::absolute(path_)).c_str(), NC_NOWRITE, &id_));
}

NetcdfFile::~NetcdfFile() { nc_close(id_); }

void NetcdfFile::check(int status) const {
  if (status != NC_NOERR)
    throw InputError(fmt::format("cannot read {}: {}", path_.string(), nc_strerror(status)));
}

bool NetcdfFile::has(const std::string& variable) const {
  int number = 0;
  return nc_inq_varid(id_, variable.c_str(), &number) == NC_NOERR;
}

int NetcdfFile::number_of(const std::string& variable) const {
  int number = NC_GLOBAL;
  if (!variable.empty()) check(nc_inq_varid(id_, variable.c_str(), &number));
  return number;
}

std::vector<NetcdfFile::Dimension> NetcdfFile::dimensions(const std::string& variable) const {
  int rank = 0;
  check(nc_inq_varndims(id_, number_of(variable), &rank));
  std::vector<int> numbers(rank);
  check(nc_inq_vardimid(id_, number_of(variable), numbers.data()));
  std::vector<Dimension> result;
  for (const int number : numbers) {
    std::array<char, NC_MAX_NAME + 1> name{};
    std::size_t length = 0;
    check(nc_inq_dim(id_, number, name.data(), &length));
    result.push_back({name.data(), length});
  }
  return result;
}

std::string NetcdfFile::text(const std::string& variable, const char* attribute) const {
  nc_type type = NC_NAT;
  std::size_t length = 0;
  if ((!variable.empty() && !has(variable)) ||
      nc_inq_att(id_, number_of(variable), attribute, &type, &length) != NC_NOERR)
    return "";
  std::string result;
  if (type == NC_CHAR) {
    result.resize(length);
    check(nc_get_att_text(id_, number_of(variable), attribute, result.data()));
  } else if (type == NC_STRING && length == 1) {
    char* value = nullptr;
    check(nc_get_att_string(id_, number_of(variable), attribute, &value));
    if (value != nullptr) result = value;
    nc_free_string(1, &value);
  }
  return result.substr(0, result.find('\0'));
}

std::vector<double> NetcdfFile::read(const std::string& variable) const {
  std::vector<std::size_t> count;
  for (const Dimension& dimension : dimensions(variable)) count.push_back(dimension.length);
  return read_block(variable, std::vector<std::size_t>(count.size()), count);
}

std::vector<double> NetcdfFile::read(const std::string& variable, const Window& window,
                                     std::optional<std::size_t> frame) const {
  std::vector start = {static_cast<std::size_t>(window.row), static_cast<std::size_t>(window.column)};
  std::vector count = {static_cast<std::size_t>(window.rows), static_cast<std::size_t>(window.columns)};
  if (frame) start.insert(start.begin(), *frame);
  if (frame) count.insert(count.begin(), 1);
  return read_block(variable, start, count);
}

std::vector<double> NetcdfFile::read_block(const std::string& variable, const std::vector<std::size_t>& start,
                                           const std::vector<std::size_t>& count) const {
  if (dimensions(variable).size() != count.size()) check(NC_EINVALCOORDS);
  std::vector<double> values(
      std::accumulate(count.begin(), count.end(), std::size_t{1}, std::multiplies<>()));
  if (!values.empty())
    check(nc_get_vara_double(id_, number_of(variable), start.data(), count.data(), values.data()));
  return values;
}

}  // namespace shoal
