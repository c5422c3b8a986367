#pragma once

#include <gtest/gtest.h>

#include <string_view>

#include "geometry/search/crossings.h"
#include "measure/deviation.h"
#include "measure/topology.h"
#include "reduce/reduce.h"
#include "scanner/scanner.h"

namespace alphasolid {

constexpr double kUsualTolerance = 0.005;

/// A scan, taken through the stages that every method shares.
struct Staged {
  explicit Staged(const Scan& scan, const SolidOptions& options = {})
      : cleaned(clean(scan, {}, progress)), solid(solid_boundary(cleaned, options, progress)) {}

  Staged(std::string_view shape, int points)
      : Staged(virtual_scan(shape_named(shape), {.points = points})) {}

  TaggedMesh reduced(double tolerance = kUsualTolerance) {
    return reduce(solid, cleaned, {.tolerance = tolerance}, progress);
  }

  /// The farthest that a vertex is from the shape that was scanned, in diameters.
  double farthest_from(std::string_view shape, const std::vector<Vec3>& vertices) const {
    double farthest = 0;
    for (const Vec3& vertex : vertices)
      farthest = std::max(
          farthest, std::abs(shape_named(shape).signed_distance(cleaned.frame.to_scan(vertex))));
    return farthest / cleaned.frame.diameter;
  }

  Progress progress;
  CleanScan cleaned;
  Solid solid;
};

inline void expect_sound(const Mesh& mesh, int genus, int components = 1, int loops = 0) {
  const Topology found = topology(mesh);
  EXPECT_TRUE(found.manifold);
  EXPECT_EQ(found.genus, genus);
  EXPECT_EQ(found.components, components);
  EXPECT_EQ(found.boundary_loops, loops);
  EXPECT_TRUE(crossing_triangles(mesh).empty());
}

inline double length_of(const std::vector<Edge>& edges, const Mesh& mesh) {
  double length = 0;
  for (const auto& [a, b] : edges) length += (mesh.vertices[a] - mesh.vertices[b]).norm();
  return length;
}

/// The scan's points for which `keep` holds.
template <class Keep>
Scan part_of(const Scan& scan, const Keep& keep) {
  Scan part;
  std::copy_if(scan.points.begin(), scan.points.end(), std::back_inserter(part.points), keep);
  return part;
}

}  // namespace alphasolid
