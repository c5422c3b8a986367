#pragma once

#include <cstdint>

#include "scan/scan.h"
#include "scanner/shapes.h"

namespace alphasolid {

struct ScannerOptions {
  int points = 20000;  // Strays included.
  std::uint64_t seed = 1;
  double scale = 1;
  Eigen::Isometry3d pose = Eigen::Isometry3d::Identity();  // Applied after the scale.
  double noise = 0;          // Standard deviation along the normal, before the scale.
  double strays = 0;         // The share of points scattered through the cube. They come last.
  double density_ratio = 1;  // How much denser the points are at x = 1 than at x = -1.
  bool normals = false;      // Whether the scan carries the true normals.
};

/// Random points on the shape, with its fields. None lies on a sharp edge, as in a real scan.
Scan virtual_scan(const Shape& shape, const ScannerOptions& options = {});

/// The signed distance to the shape as it was placed for the scan, in the scan's units.
double true_distance(const Shape& shape, const ScannerOptions& options, const Vec3& point);

}  // namespace alphasolid
