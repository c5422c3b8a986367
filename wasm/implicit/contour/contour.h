#pragma once

#include "implicit/spline/cell_spline.h"

namespace alphasolid {

/// A mesh whose vertices lie on a spline's zero set.
struct Contour {
  Mesh mesh;
  std::vector<Vec3> normals;  // For each vertex.
  std::vector<int> cells;     // For each vertex: a cell that holds it, or is next to it.
};

/// Marching tetrahedra on a regular subdivision of each cell, the same in all so that neighbours
/// match. The result is an oriented manifold that does not cross itself, but has thin triangles.
Contour contour(const SplineFunction& function);

/// Sets each vertex's normal from the function's gradient.
void set_normals(Contour& contour, const SplineFunction& function);

CellPoint locate_centroid(const Contour& contour, int triangle, const Tetrahedra& tetrahedra);

/// Without the vertices that no triangle uses.
Contour compacted(const Contour& contour);

/// Each triangle's patch is the cell that holds its centroid.
Tessellation to_tessellation(const Contour& contour, const Tetrahedra& tetrahedra);

}  // namespace alphasolid
