#pragma once

#include "cad/join/assemble.h"
#include "geometry/search/triangle_tree.h"
#include "surface/surface.h"

namespace alphasolid::cad {

/// Compares an assembled solid with the one through the scan's points, both ways.
class MissFinder {
 public:
  MissFinder(const Solid& solid, double tolerance)
      : solid_(solid), tree_(solid.mesh), tolerance_(tolerance) {}

  /// A fault wherever the two are too far apart, and where the `faces` make no manifold.
  std::vector<Fault> find(const LabelledMesh& plan, const BorderGraph& graph,
                          const Tessellation& faces) const;

 private:
  const Solid& solid_;
  TriangleTree tree_;
  double tolerance_;
};

}  // namespace alphasolid::cad
