#pragma once

#include <span>
#include <vector>

#include "brep/height_field.h"

namespace alphasolid::brep {

/// The point near `point` that lies best on all these faces. Where they meet at a good angle it is
/// on their intersection, and where they are nearly tangent it is midway between them.
Vec3 settle(Vec3 point, std::span<const HeightField* const> faces);

struct EdgeCurve {
  std::variant<Line, SplineCurve> curve;
  std::vector<Vec3> points;  // Closely spaced along it, from end to end.
};

struct CurveOptions {
  bool sharp;
  /// How many of the path's steps to smooth over. A border that is not a crease can go anywhere.
  int smoothing;
  double straightness;  // A crease that stays this near its chord is a line.
  double accuracy;      // To which the curve follows the faces.
};

/// A curve that runs along `path`, from exactly its first point to its last, on one or two faces.
EdgeCurve fit_edge(const std::vector<Vec3>& path, std::span<const HeightField* const> faces,
                   const CurveOptions& options);

}  // namespace alphasolid::brep
