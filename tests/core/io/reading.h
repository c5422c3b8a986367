#pragma once

#include <gtest/gtest.h>

#include "geometry/error.h"
#include "io/read_scan.h"

namespace alphasolid {

inline ScanFile read(std::string_view bytes, std::string_view name = "scan",
                     const ReadOptions& options = {}) {
  Progress progress;
  return read_scan(MemorySource(bytes), name, options, progress);
}

inline const std::vector<float>& field(const ScanFile& file, const std::string& name) {
  for (const Field& candidate : file.scan.fields)
    if (candidate.name == name) return candidate.values;
  throw std::out_of_range("no field named " + name);
}

inline testing::AssertionResult is_refused(std::string_view bytes, std::string_view cause,
                                           std::string_view name = "scan") {
  try {
    read(bytes, name);
    return testing::AssertionFailure() << "it was read";
  } catch (const InputError& error) {
    if (std::string_view(error.what()).find(cause) != std::string_view::npos)
      return testing::AssertionSuccess();
    return testing::AssertionFailure() << error.what();
  }
}

inline testing::AssertionResult has_the_three_points(const ScanFile& file) {
  const std::vector<Vec3> wanted = {{1, 2, 3}, {4, 5, 6}, {7, 8, 10}};
  const auto same = [](const Vec3& a, const Vec3& b) { return (a - b).norm() < 1e-12; };
  const std::vector<Vec3>& points = file.scan.points;
  if (std::equal(points.begin(), points.end(), wanted.begin(), wanted.end(), same))
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << points.size() << " points from " << points[0].transpose();
}

}  // namespace alphasolid
