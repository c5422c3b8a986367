#pragma once

#include <vector>

#include "geometry/half_edge/half_edge_mesh.h"
#include "scan/clean.h"
#include "solid/gaps/coverage.h"

namespace alphasolid {

/// A connected part of the solid's boundary that spans a region with no samples.
struct Gap {
  std::vector<FaceId> faces;
  Vec3 centre;     // The place that is farthest from the samples,
  double depth;    // and how far that is.
  double spacing;  // Of the samples around it.
  bool on_scaffold;
};

struct Gaps {
  std::vector<Gap> gaps;
  /// How much larger the typical face is than the spacing would suggest: above one on scan lines.
  double coarseness = 1;
  /// The share of the samples that have a face outside the gaps.
  double coverage = 0;
  /// Faces that join two sheets which face apart. On a body they are a thin wall's edge.
  std::vector<FaceId> bridges;
};

/// The mesh's vertices are the samples, and after them the scaffold.
Gaps find_gaps(const HalfEdgeMesh& mesh, const Samples& samples, const Coverage& coverage);

/// The chosen faces, in groups that hang together through edges.
std::vector<std::vector<FaceId>> regions_of(const HalfEdgeMesh& mesh, const Flags& chosen);

/// Takes these faces from a mesh, with what would be left hanging by a vertex or as a crumb.
void remove_faces(HalfEdgeMesh& mesh, Flags removed, int crumb_faces = 60);

}  // namespace alphasolid
