#pragma once

#include "brep/brep.h"
#include "surface/surface.h"

namespace alphasolid::brep {

/// The vertices, edges and faces, for the model file and the link. Shells follow from them.
SurfaceRecord record_brep(const Brep& brep);

/// Without shells. The reals may have been rounded. Throws InputError.
Brep restore_brep(const SurfaceRecord& record);

}  // namespace alphasolid::brep
