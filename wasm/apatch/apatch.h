#pragma once

#include <memory>

#include "apatch/hull.h"
#include "apatch/tessellate.h"
#include "geometry/progress.h"
#include "reduce/tagged_mesh.h"
#include "scan/clean.h"
#include "surface/concessions.h"
#include "surface/surface.h"

namespace alphasolid {

struct APatchOptions {
  double tolerance = 0.005;  // In unit coordinates.
};

/// The zero set of the cubics in a simplicial hull. The tessellation's patch numbers are its cells.
class APatchSurface : public Surface {
 public:
  /// Throws InputError if the record is damaged.
  explicit APatchSurface(SurfaceRecord record, Concessions concessions = {});

  const Tessellation& tessellation() const override { return patches_.fine; }
  SurfacePoint evaluate(int triangle, const Vec3& weights) const override;
  int patch_count() const override { return patch_count_; }
  SurfaceRecord record() const override { return record_; }

  const ControlNet& net() const { return net_; }
  const SimplicialHull& hull() const { return hull_; }
  const Concessions& concessions() const { return concessions_; }

 private:
  std::optional<PatchPoint> lift(int triangle, const Vec3& weights) const;

  Concessions concessions_;
  SurfaceRecord record_;
  ControlNet net_;
  SimplicialHull hull_;
  PatchMesh patches_;
  int patch_count_ = 0;
};

/// Fits single-sheeted cubic A-patches over the reduced mesh, C1 across its smooth edges and C0
/// along its sharp ones, and refines it until every point is within the promised tolerance.
/// Bernardini et al. 1997, section 8.
std::unique_ptr<APatchSurface> fit_apatches(const TaggedMesh& reduced, const CleanScan& scan,
                                            const APatchOptions& options, Progress& progress);

/// The surface that gave this record. Throws InputError if the record is damaged.
std::unique_ptr<APatchSurface> restore_apatches(const SurfaceRecord& record);

}  // namespace alphasolid
