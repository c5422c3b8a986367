#pragma once

#include "scan/frame.h"
#include "surface/surface.h"

/// Checks of a model that comes from a file or a link. Each throws InputError.
namespace alphasolid {

/// Before it is restored: no number may be so large that arithmetic on it overflows.
void check_numbers(const Frame& frame, const SurfaceRecord& record);

/// After: it must be an oriented manifold of about the size that its frame says.
void check_surface(const Surface& surface);

}  // namespace alphasolid
