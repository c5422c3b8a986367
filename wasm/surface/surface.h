#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "geometry/mesh.h"

namespace alphasolid {

/// An oriented manifold whose vertices lie on a surface: what is shown, measured and written.
struct Tessellation {
  Mesh mesh;
  std::vector<std::array<Vec3f, 3>> normals;  // For each corner of each triangle, of unit length.
  std::vector<int> patches;                   // For each triangle: the piece that it lies on.
  std::vector<Edge> sharp_edges;              // Along creases and boundaries.
};

struct SurfacePoint {
  Vec3 position;
  Vec3 normal;
};

/// All that defines a surface, as named arrays, for the model file and the link.
struct SurfaceRecord {
  std::map<std::string, std::vector<double>> reals;
  std::map<std::string, std::vector<int>> integers;
};

/// What the three methods have in common. In unit coordinates, and safe to share among threads.
class Surface {
 public:
  virtual ~Surface() = default;

  /// The mesh that the tolerance was checked against, with the sharp curves.
  virtual const Tessellation& tessellation() const = 0;

  /// The point of the exact surface over a point of the tessellation, given by its barycentric
  /// `weights` in `triangle`. After TriangleTree::nearest, this projects a point on the surface.
  virtual SurfacePoint evaluate(int triangle, const Vec3& weights) const = 0;

  /// The number of polynomial pieces that hold part of the surface.
  virtual int patch_count() const = 0;

  /// What the method's `restore` function needs to give the same surface again.
  virtual SurfaceRecord record() const = 0;
};

}  // namespace alphasolid
