#pragma once

#include <memory>

#include "geometry/progress.h"
#include "reduce/tagged_mesh.h"
#include "scan/clean.h"
#include "surface/surface.h"

namespace alphasolid {

struct APatchOptions {
  double tolerance = 0.005;  // In unit coordinates.
};

/// Fits single-sheeted cubic A-patches over the reduced mesh, C1 across its smooth edges and C0
/// along its sharp ones, and refines it until every point is within the promised tolerance.
/// Bernardini et al. 1997, section 8.
std::unique_ptr<Surface> fit_apatches(const TaggedMesh& reduced, const CleanScan& scan,
                                      const APatchOptions& options, Progress& progress);

/// The surface that gave this record. Throws InputError if the record is damaged.
std::unique_ptr<Surface> restore_apatches(const SurfaceRecord& record);

}  // namespace alphasolid
