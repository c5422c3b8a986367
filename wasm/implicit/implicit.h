#pragma once

#include <memory>
#include <string>
#include <vector>

#include "geometry/progress.h"
#include "scan/clean.h"
#include "solid/solid.h"
#include "surface/surface.h"

namespace alphasolid {

struct ImplicitOptions {
  double tolerance = 0.005;       // In unit coordinates.
  int degree = 3;                 // Of the C0 fit that drives the refinement, from 1 to 4.
  double field_tolerance = 0.02;  // Of each field's range.
};

/// Some of a tetrahedralisation, to be drawn.
struct Wireframe {
  std::vector<Vec3> vertices;
  std::vector<Edge> edges;
};

/// The zero set of a C1 cubic spline on tetrahedra. Its tessellation's patches are its cells.
class ImplicitSurface : public Surface {
 public:
  /// How many tetrahedra the surface crosses, before their split in twelve.
  virtual int cell_count() const = 0;
  /// The edges of those tetrahedra.
  virtual Wireframe wireframe() const = 0;
  /// Empty, or a sentence on why the refinement ended before its goal.
  virtual const std::string& limit() const = 0;

  /// How many rounds of refinement the C0 fit took, the start included.
  virtual int step_count() const = 0;
  /// The tetrahedra's vertices as they were after one of those.
  virtual std::vector<Vec3> vertices_at(int step) const = 0;
};

/// Refines a Delaunay tetrahedralisation until a polynomial in each cell fits the solid, joins
/// those with C1 continuity, and refines on until every point is within the promised tolerance and
/// the topology is the solid's. The scan's `fields`, all but colour, are fitted on the same cells
/// and refine them too. Bajaj, Bernardini and Xu 1995.
std::unique_ptr<ImplicitSurface> fit_implicit(const Solid& solid, const CleanScan& scan,
                                              const std::vector<Field>& fields,
                                              const ImplicitOptions& options, Progress& progress);

/// Whether any of these fields would be fitted on the cells, so that the surface depends on it.
bool refines_for(const std::vector<Field>& fields);

/// The surface that gave this record. Throws InputError if the record is damaged.
std::unique_ptr<ImplicitSurface> restore_implicit(const SurfaceRecord& record);

struct ImplicitStep {
  Tessellation tessellation;  // It may be empty, or have any topology.
  Wireframe wireframe;
  int cells = 0;
};

/// The C0 fit as it was at one of the surface's steps. The last one is the paper's C0 stage.
ImplicitStep replay_implicit_step(const Solid& solid, const ImplicitSurface& surface, int step,
                                  const ImplicitOptions& options);

}  // namespace alphasolid
