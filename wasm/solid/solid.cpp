#include "solid/solid.h"

#include <algorithm>

#include "geometry/error.h"
#include "geometry/half_edge/crossing_guard.h"
#include "geometry/numerics/statistics.h"
#include "geometry/search/crossings.h"
#include "geometry/search/triangle_tree.h"
#include "handles/cut_handles.h"
#include "measure/topology.h"
#include "solid/cells/alpha_family.h"
#include "solid/cells/label.h"
#include "solid/cells/manifold.h"
#include "solid/cells/orient.h"
#include "solid/cells/scaffold.h"
#include "solid/cells/sculpt.h"
#include "solid/cells/thin_walls.h"
#include "solid/gaps/bores.h"
#include "solid/gaps/enclosure.h"
#include "solid/gaps/fill.h"
#include "solid/gaps/gaps.h"
#include "solid/gaps/rim.h"
#include "solid/range_mesh.h"
#include "solid/stacked_sheets.h"
#include "solid/undersampling.h"

namespace alphasolid {
namespace {

/// In a rough scan, a sample that the cut left far behind is noise.
constexpr SculptReach kCleanReach = {2.5, kInfinity}, kRoughReach = {2.5, 0.5};
/// A gap is an opening, and no flaw of the scan, if it is this deep in spacings and in diameters.
constexpr double kOpeningPerSpacing = 3.5;
constexpr double kOpeningDepth = 0.04;
/// A boundary that misses more of the samples has lost a sheet that bounds no volume.
constexpr double kFullCoverage = 0.995;
/// The same for a body, by the samples that are over this many spacings from it. The nearer are
/// noise.
constexpr double kNoisyCoverage = 0.95, kBodyCoverage = 0.99, kLostSample = 2;

constexpr double kFragmentShare = 0.1;

/// The closed boundary of a labelled triangulation, with what it had to span.
struct Shell {
  HalfEdgeMesh mesh;
  Gaps gaps;
  double alpha;
  Flags in_body;  // For each gap.

  bool is_all_sheets() const {
    return !in_body.empty() && std::find(in_body.begin(), in_body.end(), 1) == in_body.end();
  }
};

double typical_radius(const Triangulation& cells, const Labels& labels) {
  std::vector<double> alphas = {0};
  for (int c = 0; c < count(labels); ++c)
    for (int k = 0; labels[c] && k < 4; ++k)
      if (!is_inside(labels, cells.cells[c].neighbours[k]))
        alphas.push_back(cells.face_alpha(c, k));
  return std::sqrt(std::max(quantile(alphas, 0.9), 0.0));
}

Shell shell_of(const Triangulation& cells, Labels labels, const Samples& samples,
               const Coverage& coverage, bool sculpted, const SculptReach& reach) {
  if (sculpted) sculpt(cells, samples, reach, labels);
  HalfEdgeMesh mesh(boundary(cells, labels));
  Gaps gaps = find_gaps(mesh, samples, coverage);
  Flags in_body = gaps_in_bodies(mesh, gaps.gaps);
  return {std::move(mesh), std::move(gaps), typical_radius(cells, labels), std::move(in_body)};
}

bool stays_open(const Shell& shell, int index, Holes holes) {
  if (holes == Holes::kFill || holes == Holes::kKeep) return holes == Holes::kKeep;
  if (holes == Holes::kObject && shell.in_body[index]) return false;
  const Gap& gap = shell.gaps.gaps[index];
  const double widest = std::max(kOpeningPerSpacing * gap.spacing, kOpeningDepth);
  if (gap.on_scaffold || gap.depth > widest) return true;
  if (shell.in_body[index]) return false;
  // A narrow gap that runs on and on is the outline of a sheet, or the space between two.
  Box box;
  for (const FaceId f : gap.faces) box.extend(box_of(shell.mesh.corners(f)));
  return box.diagonal().norm() > 4 * widest;
}

/// Samples in a triangulation whose labelled boundary is a manifold.
struct Labelled {
  Samples samples;
  std::vector<Vec3> normals;
  Triangulation cells;
  Labels labels;

  void label(const Scaffold& scaffold) {
    cells = {};
    cells = triangulate(samples.points, samples.weights, scaffold.points);
    if (normals.empty()) normals = orient(cells, samples);
    labels = label_cells(cells, samples, normals, scaffold.sides);
    make_manifold(cells, labels);
  }
};

/// What a pierced wall leaves. Bodies of some size do not count, or two close ones would be fused.
int handles_and_fragments(const Mesh& mesh) {
  const HalfEdgeMesh linked(mesh);
  int found = topology(mesh).genus;
  for (const auto& body : regions_of(linked, Flags(linked.face_slots(), true)))
    found += count(body) < kFragmentShare * count(mesh.triangles);
  return found;
}

/// Takes the labelling with thickened walls if that has fewer handles. Returns whether it did.
bool mend_thin_walls(Labelled& plain) {
  const Mesh mesh = boundary(plain.cells, plain.labels);
  const std::vector<Vec3> places = pierced_places(mesh, plain.normals);
  if (places.empty() || handles_and_fragments(mesh) == 0) return false;
  Labelled thick{plain.samples, plain.normals};
  thicken_walls(places, thick.samples, thick.normals);
  thick.label(far_corners());
  if (handles_and_fragments(boundary(thick.cells, thick.labels)) >= handles_and_fragments(mesh))
    return false;
  plain = std::move(thick);
  return true;
}

bool has_lost_a_sheet(const Shell& shell, const Samples& samples) {
  const std::vector<Gap>& gaps = shell.gaps.gaps;
  if (std::any_of(gaps.begin(), gaps.end(), [](const Gap& gap) { return gap.on_scaffold; }))
    return true;
  if (shell.gaps.coverage >= kFullCoverage) return false;
  if (shell.gaps.coverage < kNoisyCoverage ||
      std::count(shell.in_body.begin(), shell.in_body.end(), 0) > 0)
    return true;
  const TriangleTree tree(shell.mesh.compact());
  int lost = 0;
  for (int v = 0; v < count(samples.points); ++v)
    lost += !shell.mesh.alive(VertexId(v)) && tree.nearest(samples.points[v]).squared_distance >
                                                  square(kLostSample * samples.spacing[v]);
  return lost > (1 - kBodyCoverage) * count(samples.points);
}

Shell automatic_shell(const CleanScan& scan, const SolidOptions& options, Progress& progress) {
  const Samples& samples = scan.samples;
  const Coverage coverage(scan, false);
  progress.report("Telling inside from outside", 0);
  Labelled found{samples};
  found.label(far_corners());
  progress.report("Sculpturing", 0.5);
  const auto sculpted = [&] {
    return shell_of(found.cells, found.labels, found.samples, coverage, options.sculpt,
                    scan.denoised ? kRoughReach : kCleanReach);
  };
  Shell shell = sculpted();

  progress.report("Looking for thin walls", 0.6);
  // Sheets that lie close are no wall, and the bridges between them open with the gaps.
  const bool thickened = !shell.is_all_sheets() && mend_thin_walls(found);
  if (thickened) shell = sculpted();
  if (has_lost_a_sheet(shell, samples)) {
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

Shell plain_alpha_shell(const CleanScan& scan, const SolidOptions& options, Progress& progress) {
  progress.report("Triangulating", 0);
  const AlphaFamily family(scan.samples);
  progress.report("Choosing alpha", 0.3);
  const double alpha = options.alpha == kSearchedAlpha ? family.searched_radius() : *options.alpha;
  progress.report("Sculpturing", 0.6);
  Labels labels = family.solid(alpha);
  make_manifold(family.triangulation(), labels);
  if (std::find(labels.begin(), labels.end(), 1) == labels.end())
    throw InputError("The alpha-solid is empty at this alpha. Raise alpha, or leave it automatic.");
  Shell shell = shell_of(family.triangulation(), std::move(labels), scan.samples,
                         Coverage(scan, false), options.sculpt, {kInfinity, kInfinity});
  shell.alpha = alpha;
  return shell;
}

/// Opens the gaps that are to stay open, and fairs the rest.
Solid finished(const Shell& shell, const Samples& samples, const SolidOptions& options) {
  Flags opened(shell.mesh.face_slots());
  std::vector<Gap> closed;
  for (int g = 0; g < count(shell.gaps.gaps); ++g) {
    const bool open = stays_open(shell, g, options.holes);
    if (!open) closed.push_back(shell.gaps.gaps[g]);
    for (const FaceId f : shell.gaps.gaps[g].faces) opened[f] = open;
  }
  if (shell.is_all_sheets() && count(closed) < count(shell.gaps.gaps))
    for (const FaceId f : shell.gaps.bridges) opened[f] = true;
  HalfEdgeMesh mesh = shell.mesh;
  // The plain alpha-solid keeps its crumbs and its facets: they show what the chosen alpha does.
  if (!options.alpha || count(closed) < count(shell.gaps.gaps)) remove_faces(mesh, opened);
  for (Gap& gap : closed) std::erase_if(gap.faces, [&](FaceId f) { return !mesh.alive(f); });
  std::vector<FaceId> tubes;
  if (options.holes == Holes::kObject && !options.alpha) tubes = join_bores(mesh, closed);
  tidy_rims(mesh, samples, shell.gaps.coarseness);
  if (options.holes == Holes::kAuto || options.holes == Holes::kObject)
    for (Gap& gap : close_small_loops(mesh, samples, kOpeningDepth, kOpeningPerSpacing))
      closed.push_back(std::move(gap));
  // Closing a loop can take faces away too.
  for (Gap& gap : closed) std::erase_if(gap.faces, [&](FaceId f) { return !mesh.alive(f); });
  Filling filling =
      options.alpha ? mark_gaps(mesh, closed) : fair_gaps(mesh, closed, count(samples.points));
  for (const FaceId f : tubes) filling.faces[f] = true;

  Solid solid{.mesh = with_sheets_turned(mesh, samples.facing),
              .alpha = shell.alpha,
              .flat_bases = filling.flat_bases};
  if (!options.alpha) solid.undersampled = undersampled_places(mesh, samples);
  for (const FaceId f : mesh.faces()) solid.filled.push_back(filling.faces[f]);
  return solid;
}

/// A tunnel or a bridge that is no wider than the noise and the points' spacing is not in the scan.
void cut_handles_of_noise(Solid& solid, const CleanScan& scan) {
  const int genus = topology(solid.mesh).genus;
  if (genus == 0) return;
  const auto longest_for = [&](double noise) {
    // A scan that is precise all over does show a hole that is only a few points wide.
    return 2 * kPi *
           std::min(2 * scan.spacing + 4 * noise, scan.spacing + 3.5 * scan.local_noise.most());
  };
  CutMesh cut =
      cut_handles(std::move(solid.mesh), genus, longest_for(scan.local_noise.most()),
                  [&](const Vec3& place) { return longest_for(scan.local_noise.at(place)); });
  solid.mesh = std::move(cut.mesh);
  solid.filled.resize(solid.mesh.triangles.size(), true);
  solid.cut_handles = std::move(cut.cuts);
}

Solid alpha_solid(const CleanScan& scan, const SolidOptions& options, Progress& progress) {
  const Shell shell = options.alpha ? plain_alpha_shell(scan, options, progress)
                                    : automatic_shell(scan, options, progress);
  progress.report("Closing gaps", 0.9);
  Solid solid = finished(shell, scan.samples, options);
  if (scan.denoised && !options.alpha && options.holes != Holes::kKeep)
    cut_handles_of_noise(solid, scan);
  return solid;
}

void append(Solid& all, const Solid& part) {
  const auto extend = [](auto& items, const auto& more) {
    items.insert(items.end(), more.begin(), more.end());
  };
  const int first = count(all.mesh.vertices);
  for (const auto& [a, b, c] : part.mesh.triangles)
    all.mesh.triangles.push_back({first + a, first + b, first + c});
  extend(all.mesh.vertices, part.mesh.vertices);
  extend(all.filled, part.filled);
  extend(all.undersampled, part.undersampled);
  extend(all.cut_handles, part.cut_handles);
  all.alpha = std::max(all.alpha, part.alpha);
  all.flat_bases += part.flat_bases;
}

/// Nothing, unless the scan is a stack of open sheets that then stay clear of each other.
std::optional<Solid> sheet_by_sheet(const CleanScan& scan, const SolidOptions& options,
                                    Progress& progress) {
  std::vector<Samples> sheets = stacked_sheets(scan.samples);
  if (sheets.empty()) return std::nullopt;
  Solid all;
  CleanScan alone = scan;
  for (Samples& sheet : sheets) {
    alone.samples = std::move(sheet);
    const Solid part = alpha_solid(alone, options, progress);
    if (topology(part.mesh).closed()) return std::nullopt;
    append(all, part);
  }
  return crossing_triangles(all.mesh).empty() ? std::optional(all) : std::nullopt;
}

Solid any_boundary(const CleanScan& scan, const SolidOptions& options, Progress& progress) {
  const bool may_be_open = !options.alpha && options.holes != Holes::kFill;
  if (scan.viewpoint && may_be_open) {
    progress.report("Triangulating the view", 0);
    return range_mesh(scan, options.holes != Holes::kKeep);
  }
  Solid solid = alpha_solid(scan, options, progress);
  if (!may_be_open || topology(solid.mesh).closed()) return solid;
  return sheet_by_sheet(scan, options, progress).value_or(std::move(solid));
}

}  // namespace

Solid solid_boundary(const CleanScan& scan, const SolidOptions& options, Progress& progress) {
  Solid solid = any_boundary(scan, options, progress);
  if (solid.mesh.triangles.empty())
    throw InputError(
        "No surface was found through these points. Scan more densely, or set alpha by hand.");
  return solid;
}

}  // namespace alphasolid
