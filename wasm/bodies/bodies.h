#pragma once

#include <optional>
#include <vector>

#include "geometry/mesh.h"

namespace alphasolid {

/// A connected piece of a mesh, with the hollows inside it.
struct Body {
  std::vector<int> triangles;
  bool closed = false;
  double area = 0;
  double volume = 0;             // Of the material. Zero unless it is closed.
  Vec3 centre = Vec3::Zero();    // Of the material, or else of the surface.
  std::vector<double> cavities;  // Their volumes, the largest first.
};

/// Of an oriented manifold: the solids by falling volume, and then the open pieces by falling area.
std::vector<Body> bodies_of(const Mesh& mesh);

/// The triangles as a mesh of their own. `sources` gets the old index of each of its vertices.
Mesh part_of(const Mesh& mesh, const std::vector<int>& triangles, std::vector<int>& sources);

}  // namespace alphasolid
