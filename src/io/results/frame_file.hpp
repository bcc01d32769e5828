// results.nc: the frames, as CF NetCDF.
#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <vector>

#include "io/results/stored.hpp"

namespace shoal {

constexpr std::array<const char*, 4> frame_names = {"depth", "level", "velocity_x", "velocity_y"};
/// Those quantities over some cells, NaN where missing.
using Frame = std::array<std::vector<double>, frame_names.size()>;

/// Everything here throws OutputError.
class FrameFile {
 public:
  FrameFile(std::filesystem::path path, const Storage& storage);
  FrameFile(const FrameFile&) = delete;
  FrameFile& operator=(const FrameFile&) = delete;
  ~FrameFile();

  void write_bed(const Window& strip, const std::vector<double>& bed);
  void write(const Window& strip, const Frame& frame);
  /// Ends the frame, and leaves the file whole on disk.
  void finish_frame(double time);
  void close();

 private:
  void define(const Storage& storage);
  int define_field(const Storage& storage, const std::vector<int>& dimensions, const char* name,
                   const char* long_name, const char* units);
  void describe(int variable, std::initializer_list<std::pair<const char*, std::string>> attributes);
  void check(int status) const;

  std::filesystem::path path_;
  int file_ = -1;
  int time_ = 0;
  int bed_ = 0;
  std::array<int, 4> fields_{};
  std::size_t frames_ = 0;
};

}  // namespace shoal
