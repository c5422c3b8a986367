#include "solid/solid.h"

#include <algorithm>

#include "geometry/crossing_guard.h"
#include "geometry/error.h"
#include "geometry/statistics.h"
#include "measure/topology.h"
#include "solid/alpha_family.h"
#include "solid/doubt.h"
#include "solid/fill.h"
#include "solid/gaps.h"
#include "solid/label.h"
#include "solid/manifold.h"
#include "solid/orient.h"
#include "solid/rim.h"
#include "solid/scaffold.h"
#include "solid/sculpt.h"
#include "solid/thin_walls.h"

namespace alphasolid {
namespace {

constexpr double kSculptReach = 2.5;  // In spacings.
/// A gap is an opening, and no flaw of the scan, if it is this deep in spacings and in diameters.
constexpr double kOpeningPerSpacing = 3.5;
constexpr double kOpeningDepth = 0.04;
/// A boundary that misses more of the samples has lost a sheet that bounds no volume.
constexpr double kFullCoverage = 0.995;

/// The closed boundary of a labelled triangulation, with what it had to span.
struct Shell {
  HalfEdgeMesh mesh;
  Gaps gaps;
  double alpha;
};

double typical_radius(const Triangulation& cells, const Labels& labels) {
  std::vector<double> alphas = {0};
  for (int c = 0; c < count(labels); ++c)
    for (int k = 0; labels[c] && k < 4; ++k)
      if (!is_inside(labels, cells.cells[c].neighbours[k]))
        alphas.push_back(cells.face_alpha(c, k));
  return std::sqrt(std::max(quantile(alphas, 0.9), 0.0));
}

Shell shell_of(const Triangulation& cells, Labels labels, const Samples& samples, bool sculpted,
               double reach) {
  if (sculpted) sculpt(cells, samples, reach, labels);
  HalfEdgeMesh mesh(boundary(cells, labels));
  Gaps gaps = find_gaps(mesh, samples);
  return {std::move(mesh), std::move(gaps), typical_radius(cells, labels)};
}

bool stays_open(const Gap& gap, Holes holes) {
  if (holes != Holes::kAuto) return holes == Holes::kKeep;
  return gap.on_scaffold || gap.depth > std::max(kOpeningPerSpacing * gap.spacing, kOpeningDepth);
}

/// Samples in a triangulation whose labelled boundary is a manifold.
struct Labelled {
  Samples samples;
  std::vector<Vec3> normals;
  Triangulation cells;
  Labels labels;

  void label(const Scaffold& scaffold) {
    cells = {};
    cells = triangulate(samples, scaffold.points);
    if (normals.empty()) normals = orient(cells, samples);
    labels = label_cells(cells, samples, normals, scaffold.sides);
    make_manifold(cells, labels);
  }
};

int handles_and_bodies(const Mesh& mesh) {
  const Topology found = topology(mesh);
  return found.genus + found.components;
}

/// Takes the labelling with thickened walls if that has fewer handles. Returns whether it did.
bool mend_thin_walls(Labelled& plain) {
  const Mesh mesh = boundary(plain.cells, plain.labels);
  const std::vector<Vec3> places = pierced_places(mesh, plain.normals);
  if (places.empty() || handles_and_bodies(mesh) == 1) return false;
  Labelled thick{plain.samples, plain.normals};
  thicken_walls(places, thick.samples, thick.normals);
  thick.label(far_corners());
  if (handles_and_bodies(boundary(thick.cells, thick.labels)) >= handles_and_bodies(mesh))
    return false;
  plain = std::move(thick);
  return true;
}

bool has_lost_a_sheet(const Gaps& found) {
  return found.coverage < kFullCoverage ||
         std::any_of(found.gaps.begin(), found.gaps.end(),
                     [](const Gap& gap) { return gap.on_scaffold; });
}

Shell automatic_shell(const Samples& samples, const SolidOptions& options, Progress& progress) {
  progress.report("Telling inside from outside", 0);
  Labelled found{samples};
  found.label(far_corners());
  progress.report("Looking for thin walls", 0.5);
  const bool thickened = mend_thin_walls(found);

  progress.report("Sculpturing", 0.6);
  const auto sculpted = [&] {
    return shell_of(found.cells, found.labels, found.samples, options.sculpt, kSculptReach);
  };
  Shell shell = sculpted();
  if (has_lost_a_sheet(shell.gaps)) {
    progress.report("Following open sheets", 0.7);
    found.label(layers_beside(found.samples, found.normals, shell.gaps.coarseness));
    shell = sculpted();
  }
  if (thickened) {
    std::vector<Vec3> homes = found.cells.points;
    for (int v = 0; v < count(samples.points); ++v)
      homes[v] += samples.points[v] - found.samples.points[v];
    move_without_crossing(shell.mesh, homes);
  }
  return shell;
}

Solid plain_alpha_solid(const Samples& samples, double radius, bool sculpted, Progress& progress) {
  progress.report("Triangulating", 0);
  const AlphaFamily family(samples);
  progress.report("Sculpturing", 0.6);
  Labels labels = family.solid(radius);
  make_manifold(family.triangulation(), labels);
  const Shell shell = shell_of(family.triangulation(), std::move(labels), samples, sculpted,
                               std::numeric_limits<double>::infinity());
  if (shell.mesh.face_count() == 0)
    throw InputError("The alpha-solid is empty at this alpha. Raise alpha, or leave it automatic.");
  Solid solid{
      .mesh = shell.mesh.compact(), .filled = Flags(shell.mesh.face_count()), .alpha = radius};
  for (const Gap& gap : shell.gaps.gaps)
    for (const FaceId f : gap.faces) solid.filled[f] = true;
  return solid;
}

}  // namespace

Solid solid_boundary(const CleanScan& scan, const SolidOptions& options, Progress& progress) {
  const Samples& samples = scan.samples;
  if (options.alpha) return plain_alpha_solid(samples, *options.alpha, options.sculpt, progress);
  const Shell shell = automatic_shell(samples, options, progress);

  progress.report("Closing gaps", 0.9);
  Flags opened(shell.mesh.face_slots());
  std::vector<Gap> closed;
  for (const Gap& gap : shell.gaps.gaps) {
    if (!stays_open(gap, options.holes)) closed.push_back(gap);
    for (const FaceId f : gap.faces) opened[f] = stays_open(gap, options.holes);
  }
  HalfEdgeMesh mesh = shell.mesh;
  remove_faces(mesh, opened);
  if (mesh.face_count() == 0)
    throw InputError(
        "No surface was found through these points. Scan more densely, or set alpha by hand.");
  for (Gap& gap : closed) std::erase_if(gap.faces, [&](FaceId f) { return !mesh.alive(f); });
  tidy_rims(mesh, samples, shell.gaps.coarseness);
  if (options.holes == Holes::kAuto)
    for (Gap& gap : close_small_loops(mesh, samples, kOpeningDepth, kOpeningPerSpacing))
      closed.push_back(std::move(gap));
  const Flags filled = fair_gaps(mesh, closed, count(samples.points));

  Solid solid{
      .mesh = mesh.compact(), .alpha = shell.alpha, .doubtful = doubtful_places(mesh, samples)};
  for (const FaceId f : mesh.faces()) solid.filled.push_back(filled[f]);
  return solid;
}

}  // namespace alphasolid
