#include "cad/cad.h"

#include <algorithm>

#include "brep/shells.h"
#include "brep/tessellate.h"
#include "cad/face_deviation.h"
#include "cad/intent/intent.h"
#include "cad/join/charts.h"
#include "cad/join/free_form.h"
#include "cad/join/misses.h"
#include "cad/join/repair.h"
#include "cad/join/saddles.h"
#include "cad/segment/design_effect.h"
#include "cad/segment/segment.h"

namespace alphasolid {
namespace cad {
namespace {

// In diameters.
constexpr double kLeastNoise = 1e-4;  // No part is made or meshed more exactly.
constexpr double kDesignGap = 7e-5;

/// With less of its area on primitives, a scan is free-form, and its smooth surface serves better.
constexpr double kLeastAnalyticShare = 0.15;
/// Of assembly and repair. In the later ones, a wider gap is better than a larger patch.
constexpr int kMostRepairRounds = 60, kStrictRounds = 40;
constexpr double kGapGrowth = 1.25;

/// How far from a surface a vertex may be, and yet be given to it.
double reach_of(double noise, double tolerance) {
  constexpr double kLongest = 0.004;  // Half the narrowest face that is looked for.
  return std::max(std::min(tolerance / 2, kLongest), 4 * noise);
}

std::vector<FaceNotes> notes_on(const LabelledMesh& plan, const BorderGraph& graph) {
  std::vector<FaceNotes> notes;
  for (const Vertices& region : graph.regions) {
    const int label = plan.labels[region[0]];
    const bool is_spline = plan.primitive(label) == nullptr;
    const auto given_up =
        std::count_if(region.begin(), region.end(), [&](int v) { return plan.given_up[v]; });
    notes.push_back(
        {plan.carriers[label].uncertainty, {}, is_spline && 2 * given_up >= count(region)});
  }
  return notes;
}

std::optional<Design> join_faces(LabelledMesh& plan, const Solid& solid, double noise,
                                 double tolerance, Progress& progress) {
  AssemblyGoals goals{.accuracy = std::max(tolerance / 4, 3 * noise), .gap = kDesignGap};
  Repairer repairer(plan, reach_of(noise, tolerance), noise);
  const MissFinder misses(solid, tolerance);
  part_at_saddles(plan, kDesignGap);
  chart_free_vertices(plan);
  for (int round = 1; round <= kMostRepairRounds; ++round) {
    progress.report("Joining faces", 1 - 0.3 / round);
    if (round > kStrictRounds) goals.gap *= kGapGrowth;
    Assembly assembly = assemble(plan, goals);
    if (assembly.faults.empty()) {
      Tessellation tessellation = brep::tessellate(assembly.brep, kDesignMeshAccuracy);
      assembly.faults = misses.find(plan, assembly.graph, tessellation);
      if (assembly.faults.empty()) {
        brep::gather_shells(tessellation.mesh, tessellation.patches, assembly.brep);
        return Design{.brep = std::move(assembly.brep),
                      .notes = notes_on(plan, assembly.graph),
                      .tessellation = std::move(tessellation)};
      }
    }
    repairer.mend(assembly);
  }
  return {};
}

LabelledMesh plan_of(const Segmentation& found, double tolerance) {
  LabelledMesh plan(found);
  absorb_leftovers(plan, reach_of(found.noise, tolerance));
  free_tiles(plan, found.noise);
  absorb_leftovers(plan, reach_of(found.noise, tolerance));
  return plan;
}

/// Views that are out of register split one face in two, which hides part of their error. So at a
/// hint of that the noise is doubled, and stays so if the error is then plain.
void allow_for_drift(Segmentation& found, Progress& progress) {
  constexpr double kHint = 1.1, kPlain = 1.2, kWidening = 2;
  if (design_effect(found) < kHint) return;
  Segmentation wider = propose_faces(*found.mesh, kWidening * found.noise, progress);
  if (kWidening * design_effect(wider) > kPlain) found = std::move(wider);
}

/// At the scan's noise. Software that smooths a scan hides its errors from a local fit, so if that
/// leaves most of the surface unexplained, a wider noise is tried, and kept if it explains far
/// more.
std::optional<Segmentation> find_faces(const ScanMesh& mesh, double noise, double tolerance,
                                       Progress& progress) {
  constexpr double kWidening = 3, kFarMore = 0.15, kDeviationsInTolerance = 5;
  // Points with no noise come from a mesh, whose facets are an error of the same kind.
  const double enough = noise > kLeastNoise ? 0.5 : 0.9;
  std::optional<Segmentation> best;
  double best_share = 0;
  do {
    Segmentation found = propose_faces(mesh, noise, progress);
    const double share = analytic_share(plan_of(found, tolerance));
    if (share > (best ? best_share + kFarMore : kLeastAnalyticShare)) {
      best = std::move(found);
      best_share = share;
    }
    noise *= kWidening;
  } while (best_share < enough && kDeviationsInTolerance * noise < tolerance);
  if (!best) return best;
  allow_for_drift(*best, progress);
  settle_faces(*best, progress);
  return best;
}

Design design_of(const Solid& solid, const CleanScan& scan, const CadOptions& options,
                 Progress& progress) {
  progress.report("Finding faces", 0);
  const double tolerance = promised_tolerance(scan, options.tolerance);
  const ScanMesh mesh(solid, scan.points);
  const std::optional<Segmentation> found =
      find_faces(mesh, std::max(scan.noise, kLeastNoise), tolerance, progress);
  if (!found) return spline_design(options.all_splines(), AllSplines::kFreeForm);
  LabelledMesh plan = plan_of(*found, tolerance);
  if (analytic_share(plan) < kLeastAnalyticShare)
    return spline_design(options.all_splines(), AllSplines::kFreeForm);

  progress.report("Finding relations", 0.6);
  const Relations relations = impose_intent(plan, *found);
  std::optional<Design> design = join_faces(plan, solid, found->noise, tolerance, progress);
  if (!design) return spline_design(options.all_splines(), AllSplines::kUnresolved);
  design->relations = relations;
  return std::move(*design);
}

}  // namespace
}  // namespace cad

Design recover_design(const Solid& solid, const CleanScan& scan, const CadOptions& options,
                      Progress& progress) {
  Design design = cad::design_of(solid, scan, options, progress);
  measure_faces(design, scan.points);
  return design;
}

Design spline_design(FittedBrep fitted, AllSplines why) {
  Design design{
      .brep = std::move(fitted.brep), .all_splines = why, .tangled_faces = fitted.tangled_faces};
  design.notes.resize(design.brep.faces.size(), {.fell_back = why == AllSplines::kUnresolved});
  design.tessellation = brep::tessellate(design.brep, kDesignMeshAccuracy);
  return design;
}

}  // namespace alphasolid
