#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "geometry/vec.h"

namespace alphasolid {

struct ShapeField {
  std::string_view name;
  double (*value)(const Vec3&);
};

/// A solid whose truth is known. It lies in the cube from -1 to 1, with z up.
struct Shape {
  std::string_view name;
  /// Negative inside. Exact for the test shapes; near a sample's blends and edges it falls short.
  double (*signed_distance)(const Vec3&);
  int genus = 0;
  int components = 1;  // Of the surface, so a cavity counts.
  std::vector<ShapeField> fields;
};

/// The samples: bracket, cover, knot, coral, nacelle (with `pressure`) and duck (with colour).
/// The test shapes:
///   sphere       radius 0.8
///   torus        radii 0.6 and 0.25, round z
///   cube         from -0.5 to 0.5
///   cylinder     radius 0.5, z from -0.6 to 0.6
///   cone         radius 0.6 at z = -0.5, tip at z = 0.7
///   two-bodies   spheres of radius 0.4 at x = -0.55 and 0.55
///   hollow-ball  radii 0.8 and 0.45
std::span<const Shape> shapes();

/// Throws InputError, which lists the names.
const Shape& shape_named(std::string_view name);

}  // namespace alphasolid
