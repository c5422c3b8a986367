#pragma once

#include "reduce/fitted_mesh.h"
#include "reduce/tagged_mesh.h"

namespace alphasolid {

/// Finds the sharp edges, the vertices' kinds and a normal for each sector (Bernardini et al. 1997,
/// section 7.5). A coarse mesh bends as much on a tube as at a crease, so its angles only nominate
/// edges; curved fits to the targets on either side decide. The cones' `tips` become singular.
/// With `prove_each`, two sheets must also fit much better than one.
/// A `crease_angle` overrides all that: the edges that bend more are the creases.
TaggedMesh tag_features(const FittedMesh& fitted, const std::vector<VertexId>& tips,
                        bool prove_each, std::optional<double> crease_angle);

}  // namespace alphasolid
