#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "geometry/progress.h"
#include "reduce/tagged_mesh.h"
#include "scan/clean.h"
#include "subdivision/limit_surface.h"
#include "surface/concessions.h"
#include "surface/surface.h"

namespace alphasolid {

/// The limit surface of a tagged control mesh. Its patches are the control faces.
class SubdivisionSurface : public Surface {
 public:
  /// Throws InputError if the record is damaged.
  explicit SubdivisionSurface(SurfaceRecord record, Concessions concessions = {});

  const Tessellation& tessellation() const override { return fine_; }
  /// By the quadratic through the six nearest exact limit points.
  SurfacePoint evaluate(int triangle, const Vec3& weights) const override;
  int patch_count() const override { return control_.face_count(); }
  SurfaceRecord record() const override { return record_; }

  const Concessions& concessions() const { return concessions_; }
  Mesh control_mesh() const { return control_.compact(); }
  /// The control mesh after this many steps, from zero up, with its sharp edges.
  Refined refined(int levels) const { return {control_, levels}; }

 private:
  Concessions concessions_;
  SurfaceRecord record_;
  HalfEdgeMesh control_;
  LoopLevel level_;
  Tessellation fine_;
};

struct SubdivisionOptions {
  double tolerance = 0.005;  // In unit coordinates.
  /// The best fit with at most this many control vertices, in place of the smallest in tolerance.
  /// It has more only if the topology and the sharp edges allow no fewer.
  std::optional<int> vertices;
  /// Is shown the surface each time that it has improved.
  std::function<void(const Surface&)> preview;
};

/// Optimises the reduced mesh's positions, connectivity and sharp edges as a control mesh, without
/// letting its surface cross itself. Hoppe et al. 1994, section 4.
std::unique_ptr<SubdivisionSurface> fit_subdivision(const TaggedMesh& reduced,
                                                    const CleanScan& scan,
                                                    const SubdivisionOptions& options,
                                                    Progress& progress);

/// The surface that gave this record. Throws InputError if the record is damaged.
std::unique_ptr<SubdivisionSurface> restore_subdivision(const SurfaceRecord& record);

}  // namespace alphasolid
