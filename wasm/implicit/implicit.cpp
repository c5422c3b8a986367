// Bajaj, Bernardini and Xu 1995. Automatic reconstruction of surfaces and scalar fields from 3D
// scans. SIGGRAPH.
#include "implicit/implicit.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "geometry/error.h"
#include "geometry/points/subsample.h"
#include "handles/cut_handles.h"
#include "implicit/contour/tidy.h"
#include "implicit/contour/trim.h"
#include "implicit/fields/field_refinement.h"
#include "implicit/fit/cell_fit.h"
#include "implicit/fit/faults.h"
#include "implicit/fit/smooth_fit.h"
#include "implicit/spline/refinement.h"
#include "implicit/spline_surface.h"
#include "measure/topology.h"
#include "scan/targets.h"

namespace alphasolid {
namespace {

// In tolerances.
constexpr double kAllowance = 0.7;       // For the exact surface. The rest is the mesh's.
constexpr double kEdgeAllowance = 0.28;  // The same beside a sharp edge, if the noise is less.
constexpr double kSag = 0.07;            // Of the mesh's edges.
constexpr double kRimMargin = 0.3;       // Beyond an open scan's last points.
constexpr double kSmallestCell = 0.75;   // No span below this is split.
constexpr double kLongestHandleLoop = 12;
/// Sheets in a smaller cell are left to the C1 fit. At a sharp edge no cell passes the test.
constexpr double kSmallestSheetTest = 20;
/// In diameters: a larger cell is tested however loose the tolerance is.
constexpr double kLargestUntested = 0.12;

/// In field tolerances. The fields are first fitted on the solid, with room to spare, so that the
/// cells seldom have to change once the points are on the final mesh.
constexpr double kFirstFieldAim = 0.7, kLastFieldAim = 0.95;

constexpr int kMostSmoothingRounds = 60;
constexpr int kMostInspections = 10;
/// A handle that outlasts these lies in a crevice that smaller cells would only fray further.
constexpr int kMostTopologyRepairs = 1;

constexpr const char* kCellLimit = "reached its limit on cells";
constexpr const char* kSizeLimit = "reached its smallest cells";
constexpr const char* kRoundLimit = "reached its limit on rounds";

double radius_of(const Mesh& mesh) {
  double radius = 0;
  for (const Vec3& vertex : mesh.vertices) radius = std::max(radius, vertex.norm());
  return radius;
}

/// The tessellation can step over an opening that is smaller than its triangles.
bool has_topology_of(const Topology& solid, const Topology& found) {
  return found.manifold && found.components == solid.components && found.genus == solid.genus &&
         found.boundary_loops <= solid.boundary_loops;
}

class ImplicitFit {
 public:
  ImplicitFit(const Solid& solid, const CleanScan& scan, const std::vector<Field>& fields,
              const ImplicitOptions& options, Progress& progress)
      : consensus_(scan, options.tolerance, solid.mesh),
        options_(options),
        progress_(progress),
        guide_(solid.mesh, kAllowance * options.tolerance,
               std::max(kEdgeAllowance * options.tolerance, 3 * scan.local_noise.most())),
        refinement_(radius_of(solid.mesh), kSmallestCell * options.tolerance),
        smooth_(options.tolerance),
        fields_(scan, fields, options.field_tolerance),
        topology_(topology(solid.mesh)) {}

  /// Phase 2 of the paper.
  void refine() {
    std::map<std::array<int, 4>, double> judged;
    for (bool split = true; split;) {
      steps_.push_back(count(tetrahedra().points()));
      progress_.report("Refining the tetrahedra", 0.4 * count(steps_) / (count(steps_) + 15));
      std::vector<double> badness(tetrahedra().size());
      std::vector<int> fresh;
      for (int cell = 0; cell < tetrahedra().size(); ++cell) {
        const auto known = judged.find(tetrahedra().cells()[cell].vertices);
        if (known == judged.end()) fresh.push_back(cell);
        if (known != judged.end()) badness[cell] = known->second;
      }
      const std::vector<CellFit> fits = fit_cells(tetrahedra(), fresh, guide_, options_.degree);
      for (int k = 0; k < count(fresh); ++k)
        judged[tetrahedra().cells()[fresh[k]].vertices] = badness[fresh[k]] =
            badness_of(fits[k], fresh[k]);
      split = refinement_.split(badness);
    }
    fields_.fit_on(guide_.solid(), kFirstFieldAim, true, refinement_, progress_);
  }

  /// Phase 3, and then more refinement wherever the result falls short.
  ImplicitResult smooth() {
    for (int round = 0;; ++round) {
      progress_.report("Smoothing", 0.4 + 0.6 * round / (round + 4));
      const SiteBins bins(tetrahedra(), guide_.sites().points);
      const HermiteData& data = smooth_.update(tetrahedra(), bins, guide_);
      ImplicitResult result{
          .function = worsey_farin(tetrahedra(), data), .data = data, .steps = steps_};
      may_go_on_ = round < kMostSmoothingRounds && inspections_ < kMostInspections;
      if (may_go_on_ && refinement_.split(missed_sites(result.function, bins, guide_.sites())))
        continue;
      ++inspections_;
      if (passes_inspection(result, bins) && carries_fields(result)) return result;
    }
  }

 private:
  const Tetrahedra& tetrahedra() const { return refinement_.tetrahedra(); }

  double badness_of(const CellFit& fit, int cell) const {
    const double size = tetrahedra().span(cell) /
                        std::min(kSmallestSheetTest * options_.tolerance, kLargestUntested);
    return fit.single_sheeted ? fit.badness : std::max(fit.badness, size);
  }

  /// Makes the mesh and checks it. False if something was done about a fault, so that the fit is
  /// stale.
  bool passes_inspection(ImplicitResult& result, const SiteBins& bins) {
    const SplineFunction& function = result.function;
    Contour raw = trim(contour(function), function, guide_, kRimMargin * options_.tolerance);
    std::vector<Vec3> faults = stray_sheets(raw, guide_);
    if (!has_topology_of(topology_, topology(raw.mesh))) {
      if (inspections_ <= kMostTopologyRepairs)
        for (const Vec3& place : turned_sheets(raw, function, bins, guide_))
          faults.push_back(place);
      raw = drop_stray_components(std::move(raw), guide_.sites(), topology_.components);
    }
    if (raw.mesh.triangles.empty()) {
      if (may_go_on_ && refinement_.shrink_at(faults)) return false;
      throw InputError(
          "The scan is too thin for an implicit surface at this tolerance. Choose a smaller "
          "tolerance, or another method.");
    }
    if (mend(faults, missed_points(consensus_, TriangleTree(raw.mesh)), raw.mesh)) return false;

    result.crossed = crossed_by(raw, function);
    result.contour = tidy(raw, kSag * options_.tolerance);
    if (const int extra = topology(raw.mesh).genus - topology_.genus; extra > 0) {
      CutMesh cut =
          cut_handles(result.contour.mesh, extra, kLongestHandleLoop * options_.tolerance);
      result.contour = {std::move(cut.mesh), picked(result.contour.normals, cut.copied),
                        picked(result.contour.cells, cut.copied)};
      set_normals(result.contour, function);
    }
    const std::vector<Target> missed = missed_points(consensus_, TriangleTree(result.contour.mesh));
    if (!has_topology_of(topology_, topology(result.contour.mesh)))
      result.limit = limit("the topology was the solid's");
    else if (!missed.empty())
      result.limit = limit("every point was within the tolerance");
    return !mend({}, missed, result.contour.mesh);
  }

  /// Fits the fields on the mesh. False if they needed more cells, so that the surface is stale.
  bool carries_fields(ImplicitResult& result) {
    if (fields_.fit_on(result.contour.mesh, kLastFieldAim, may_go_on_, refinement_, progress_))
      return false;
    result.fields = fields_.splines();
    if (const std::string* name = fields_.unfinished(); name != nullptr && result.limit.empty())
      result.limit = limit("the field \"" + *name + "\" was within its tolerance",
                           FieldRefinement::is_full(refinement_) ? kCellLimit : kRoundLimit);
    return true;
  }

  /// Missed points become sites, and then get ever heavier sign constraints. False if nothing could
  /// be done.
  bool mend(std::vector<Vec3> faults, const std::vector<Target>& missed, const Mesh& mesh) {
    if (!may_go_on_) return false;
    for (const Target& target : missed) faults.push_back(target.point);
    if (!missed.empty()) {
      if (inspections_ == 1) {
        guide_.add_sites(missed);
      } else {
        guide_.add_sign_constraints(missed, mesh, square(inspections_));
      }
    }
    return refinement_.shrink_at(faults) || !missed.empty();
  }

  static std::string limit(const std::string& goal, const char* cause) {
    return std::string("The refinement ") + cause + " before " + goal +
           ". Try another tolerance or method.";
  }

  std::string limit(const std::string& goal) const {
    return limit(goal, refinement_.is_full() ? kCellLimit : may_go_on_ ? kSizeLimit : kRoundLimit);
  }

  Consensus consensus_;
  ImplicitOptions options_;
  Progress& progress_;
  Guide guide_;
  Refinement refinement_;
  SmoothFit smooth_;
  FieldRefinement fields_;
  Topology topology_;
  std::vector<int> steps_;
  int inspections_ = 0;
  bool may_go_on_ = true;
};

}  // namespace

std::unique_ptr<ImplicitSurface> fit_implicit(const Solid& solid, const CleanScan& scan,
                                              const std::vector<Field>& fields,
                                              const ImplicitOptions& options, Progress& progress) {
  ensure(options.degree >= 1 && options.degree <= kHighestDegree, "the degree is from 1 to 4");
  ImplicitFit fit(solid, scan, fields, options, progress);
  fit.refine();
  return make_spline_surface(fit.smooth());
}

ImplicitStep replay_implicit_step(const Solid& solid, const ImplicitSurface& surface, int step,
                                  const ImplicitOptions& options) {
  Guide guide(solid.mesh, kAllowance * options.tolerance);
  SplineFunction function{delaunay_tetrahedra(surface.vertices_at(step)), {}};
  std::vector<int> cells(function.tetrahedra.size());
  std::iota(cells.begin(), cells.end(), 0);
  for (CellFit& fit : fit_cells(function.tetrahedra, cells, guide, options.degree))
    function.cells.push_back(std::move(fit.spline));

  const Contour raw = trim(contour(function), function, guide, kRimMargin * options.tolerance);
  const Crossed crossed = crossed_by(raw, function);
  return {to_tessellation(raw, function.tetrahedra),
          wireframe_of(function.tetrahedra, crossed.cells), count(crossed.cells)};
}

}  // namespace alphasolid
