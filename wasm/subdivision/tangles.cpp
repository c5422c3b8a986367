#include "subdivision/tangles.h"

#include <algorithm>

#include "geometry/half_edge/sectors.h"
#include "geometry/search/crossings.h"
#include "subdivision/limit_surface.h"

namespace alphasolid {
namespace {

/// Each share of the way to the smoothed position is tried in turn, on top of the ones before.
constexpr std::array kSmoothings = {0.03, 0.06, 0.12, 0.25, 0.4, 0.5};

constexpr double kWideSector = radians(170);

bool any(const Flags& flags) { return std::find(flags.begin(), flags.end(), 1) != flags.end(); }

Flags vertices_under(const HalfEdgeMesh& control, const Refined& refined,
                     const std::vector<int>& small_faces) {
  Flags flags(control.vertex_slots());
  for (const int face : small_faces)
    for (const int v : control.triangle(FaceId(refined.control_face(face)))) flags[v] = true;
  return flags;
}

/// Towards a corner the surface lies between two sharp edges the short way round, so a sector that
/// is wider than a half turn folds over. One more sharp edge, down its middle, prevents that.
void halve_wide_sectors(HalfEdgeMesh& control, const Flags& chosen) {
  const Sectors sectors(control);
  for (int s = 0; s < sectors.size(); ++s) {
    const SmallVector<HalfEdgeId>& corners = sectors.corners(s);
    const VertexId v = control.from(corners[0]);
    if (!chosen[v] || control.sharp_edges_at(v) < 3 || count(corners) < 2) continue;
    SmallVector<double> turns = {0};
    for (const HalfEdgeId h : corners)
      turns.push_back(turns.back() + angle_between(control.along(h), -control.along(previous(h))));
    const auto middle =
        std::min_element(turns.begin() + 1, turns.end() - 1, [&](double a, double b) {
          return std::abs(2 * a - turns.back()) < std::abs(2 * b - turns.back());
        });
    if (turns.back() > kWideSector) control.set_sharp(corners[middle - turns.begin()], true);
  }
}

}  // namespace

Flags folded_vertices(const HalfEdgeMesh& control, int levels) {
  const Refined refined(control, levels);
  const Mesh limit = refined.limit_mesh();
  std::vector<Vec3> normals(limit.triangles.size());
  for (int f = 0; f < count(normals); ++f) normals[f] = limit.area_normal(f).normalized();
  std::vector<int> folded;
  for (int h = 0; h < 3 * count(normals); ++h) {
    const int twin = refined.level.twins[h];
    if (twin >= 0 && fold_depth(normals[h / 3].dot(normals[twin / 3]), refined.level.sharp[h]) > 0)
      folded.push_back(h / 3);
  }
  return vertices_under(control, refined, folded);
}

Flags crossing_vertices(const HalfEdgeMesh& control, int levels) {
  const Refined refined(control, levels);
  return vertices_under(control, refined, crossing_triangles(refined.limit_mesh()));
}

Vec3 smoothed_position(const HalfEdgeMesh& control, VertexId v) {
  const int creases = control.sharp_edges_at(v);
  if (creases > 2) return control.point(v);
  Vec3 sum = Vec3::Zero();
  const SmallVector<VertexId> around = control.neighbours(v);
  for (const VertexId other : around)
    if (creases < 2 || control.sharp(control.find_edge(v, other))) sum += control.point(other);
  return sum / (creases < 2 ? count(around) : 2);
}

std::vector<Vec3> untangle(HalfEdgeMesh& control, int levels) {
  Flags crossing = crossing_vertices(control, levels);
  if (any(crossing)) {
    halve_wide_sectors(control, crossing);
    crossing = crossing_vertices(control, levels);
  }
  for (int i = 0; i < count(kSmoothings) && any(crossing); ++i) {
    const HalfEdgeMesh start = control;
    for (const VertexId v : control.vertices())
      if (crossing[v])
        control.move(
            v, start.point(v) + kSmoothings[i] * (smoothed_position(start, v) - start.point(v)));
    crossing = crossing_vertices(control, levels);
  }
  std::vector<Vec3> places;
  for (const VertexId v : control.vertices())
    if (crossing[v]) places.push_back(control.point(v));
  return places;
}

void sharpen_until_untangled(HalfEdgeMesh& control, int levels) {
  for (bool changed = true; changed;) {
    const Flags crossing = crossing_vertices(control, levels);
    changed = false;
    for (const HalfEdgeId h : control.edges()) {
      if (control.sharp(h) || (!crossing[control.from(h)] && !crossing[control.to(h)])) continue;
      control.set_sharp(h, true);
      changed = true;
    }
  }
}

}  // namespace alphasolid
