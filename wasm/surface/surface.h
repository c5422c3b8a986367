#pragma once

#include <array>
#include <map>
#include <memory>
#include <span>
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

  bool operator==(const SurfaceRecord&) const = default;
};

/// A C1 function of unit coordinates that carries a field, as shares of its range.
class FieldSpline {
 public:
  struct Value {
    double value = 0;
    double detail = 1;  // The size of the function's finest features there.
  };

  virtual ~FieldSpline() = default;

  /// Quickest when neighbours follow each other.
  virtual std::vector<Value> at(std::span<const Vec3> points) const = 0;
  virtual int coefficient_count() const = 0;
  virtual SurfaceRecord record() const = 0;
};

using SharedSpline = std::shared_ptr<const FieldSpline>;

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

  /// The scan's field of this index, if it was fitted together with the surface. Otherwise null.
  virtual SharedSpline own_field(int /*index*/) const { return nullptr; }
  /// Such a field from its record, or null if the method has none. Throws InputError.
  virtual SharedSpline restore_own_field(const SurfaceRecord& /*record*/) const { return nullptr; }
};

}  // namespace alphasolid
