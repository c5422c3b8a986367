#pragma once

#include "cad/design.h"

namespace alphasolid {

/// For the model file and the link.
SurfaceRecord record_design(const Design& design);

/// Throws InputError.
Design restore_design(const SurfaceRecord& record);

}  // namespace alphasolid
