#pragma once

#include "cad/join/labelled_mesh.h"

namespace alphasolid::cad {

/// Shares the free vertices out among charts, each of which is a graph over a plane.
void chart_free_vertices(LabelledMesh& plan);

/// Makes at least two charts of a chart's connected vertices.
void split_chart(LabelledMesh& plan, const Vertices& chart);

}  // namespace alphasolid::cad
