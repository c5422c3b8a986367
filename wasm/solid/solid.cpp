#include "solid/solid.h"

#include <algorithm>

#include "geometry/error.h"
#include "geometry/statistics.h"
#include "solid/alpha_family.h"
#include "solid/doubt.h"
#include "solid/fill.h"
#include "solid/gaps.h"
#include "solid/label.h"
#include "solid/manifold.h"
#include "solid/orient.h"
#include "solid/scaffold.h"
#include "solid/sculpt.h"

namespace alphasolid {
namespace {

constexpr double kSculptReach = 2.5;  // In spacings.
/// A gap is an opening, and no flaw of the scan, if it is this deep in spacings and in diameters.
constexpr double kOpeningPerSpacing = 3.5;
constexpr double kOpeningDepth = 0.04;
/// A boundary that misses more of the samples has lost a sheet that bounds no volume.
constexpr double kFullCoverage = 0.97;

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
  make_manifold(cells, labels);
  if (sculpted) sculpt(cells, samples, reach, labels);
  HalfEdgeMesh mesh(boundary(cells, labels));
  Gaps gaps = find_gaps(mesh, samples);
  return {std::move(mesh), std::move(gaps), typical_radius(cells, labels)};
}

bool stays_open(const Gap& gap, Holes holes) {
  if (holes != Holes::kAuto) return holes == Holes::kKeep;
  return gap.on_scaffold || gap.depth > std::max(kOpeningPerSpacing * gap.spacing, kOpeningDepth);
}

Shell automatic_shell(const Samples& samples, const SolidOptions& options, Progress& progress) {
  std::vector<Vec3> normals;
  const auto shell_within = [&](const Scaffold& scaffold, double start) {
    progress.report("Triangulating", start);
    const Triangulation cells = triangulate(samples, scaffold.points);
    progress.report("Telling inside from outside", start + 0.2);
    if (normals.empty()) normals = orient(cells, samples);
    Labels labels = label_cells(cells, samples, normals, scaffold.sides);
    progress.report("Sculpturing", start + 0.35);
    return shell_of(cells, std::move(labels), samples, options.sculpt, kSculptReach);
  };

  Shell shell = shell_within(far_corners(), 0);
  const auto& gaps = shell.gaps.gaps;
  const bool open = std::any_of(gaps.begin(), gaps.end(), [&](const Gap& gap) {
    return gap.on_scaffold || stays_open(gap, options.holes);
  });
  if (!open && shell.gaps.coverage >= kFullCoverage) return shell;
  return shell_within(layers_beside(samples, normals, shell.gaps.coarseness), 0.45);
}

Solid plain_alpha_solid(const Samples& samples, double radius, bool sculpted, Progress& progress) {
  progress.report("Triangulating", 0);
  const AlphaFamily family(samples);
  progress.report("Sculpturing", 0.6);
  const Shell shell = shell_of(family.triangulation(), family.solid(radius), samples, sculpted,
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
  const Flags filled = fair_gaps(mesh, closed, count(samples.points));

  Solid solid{
      .mesh = mesh.compact(), .alpha = shell.alpha, .doubtful = doubtful_places(mesh, samples)};
  for (const FaceId f : mesh.faces()) solid.filled.push_back(filled[f]);
  return solid;
}

}  // namespace alphasolid
