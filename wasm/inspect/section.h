#pragma once

#include <optional>
#include <span>
#include <vector>

#include "brep/brep.h"
#include "inspect/slice.h"

namespace alphasolid::inspect {

/// A line if it has two points, unless it is an arc. A closed one has its first point twice.
struct Stroke {
  std::vector<Vec3> points;
  std::optional<brep::Conic> arc;  // Of a circle, from the first point to the last.
};

/// One outline of a section. Each stroke begins where the one before it ends.
struct Profile {
  std::vector<Stroke> strokes;
  bool closed = false;
};

/// The outlines in which a plane meets a mesh, as one stroke each.
std::vector<Profile> section_of(const Mesh& mesh, const Plane& plane);

/// The same for a design's tessellation, whose triangles lie on these `faces`: a stroke for each
/// face that is met, on its exact surface. One within a ten-thousandth of a diameter of a line or
/// of a circle becomes that.
std::vector<Profile> section_of(const brep::Brep& brep, const Mesh& mesh,
                                std::span<const int> faces, const Plane& plane);

}  // namespace alphasolid::inspect
