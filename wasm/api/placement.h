#pragma once

#include <string>

#include "api/request.h"
#include "io/write_mesh.h"

namespace alphasolid::api {

/// Sixteen numbers, row by row.
Json to_json(const Eigen::Isometry3d& motion);

/// Where a request to write a file wants the result: moved, and then in another unit.
struct Placement {
  /// Throws InputError if a unit is asked for and the scan's own is not known.
  explicit Placement(const Call& call);

  /// With `turn`, takes unit coordinates to those of the file.
  Frame frame_for(const Frame& frame) const;
  Mat3 turn() const { return motion.linear(); }

  /// Takes a mesh in the scan's coordinates, and keeps only the request's `body` if it names one.
  void apply(OutputMesh& output) const;

  Eigen::Isometry3d motion = Eigen::Isometry3d::Identity();
  double scale = 1;
  std::string unit;
  int body = -1;
};

}  // namespace alphasolid::api
