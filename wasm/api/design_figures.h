#pragma once

#include "api/call.h"
#include "cad/design.h"

namespace alphasolid::api {

/// Its faces, holes and relations, in the scan's units. The other end is shared/design.ts.
Json design_figures(const Design& design, const Frame& frame);

}  // namespace alphasolid::api
