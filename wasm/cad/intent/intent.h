#pragma once

#include "cad/intent/feature.h"
#include "cad/join/labelled_mesh.h"

namespace alphasolid::cad {

/// Fits the plan's primitives to the raw points a last time, and makes exact what holds between
/// them within the evidence: parallel, square, coaxial, tangent, equal, on one bolt circle.
Relations impose_intent(LabelledMesh& plan, const Segmentation& segmentation);

}  // namespace alphasolid::cad
