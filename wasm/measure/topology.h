#pragma once

#include "geometry/mesh.h"

namespace alphasolid {

struct Topology {
  /// Whether the triangles form one fan round each vertex, and agree on which side is out.
  bool manifold = true;
  int components = 0;
  int boundary_loops = 0;  // Only for a manifold.
  int genus = 0;           // Summed over the components. Only for a manifold.

  bool closed() const { return manifold && boundary_loops == 0; }
  bool operator==(const Topology&) const = default;
};

/// Vertices that no triangle uses do not count.
Topology topology(const Mesh& mesh);

/// The vertices round which the triangles do not form one fan.
Flags pinched_vertices(const Mesh& mesh);

}  // namespace alphasolid
