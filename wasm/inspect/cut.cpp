#include "inspect/cut.h"

#include <algorithm>
#include <map>

#include "geometry/delaunay/planar_triangulation.h"
#include "geometry/error.h"

namespace alphasolid::inspect {
namespace {

/// Builds the part of a mesh that is above a slice. The crossings are its first vertices, in order.
class Clipper {
 public:
  Clipper(const PaintedMesh& whole, const Slice& slice)
      : whole_(whole), above_(slice.above), renumbered_(above_.size(), -1) {
    for (const Field& field : whole.fields) part_.fields.push_back({field.name, {}});
    for (const Contour& contour : slice.contours)
      for (const auto& [edge, share, point, triangle] : contour.crossings)
        splits_[edge] = {add_vertex(point, edge, share), static_cast<float>(share)};
    const Mesh& mesh = whole.tessellation.mesh;
    for (int v = 0; v < count(above_); ++v)
      if (above_[v] != 0) renumbered_[v] = add_vertex(mesh.vertices[v], {v, v}, 0);
    for (int t = 0; t < count(mesh.triangles); ++t) add_triangle(t);
    for (const auto& [a, b] : whole.tessellation.sharp_edges)
      if (above_[a] != 0 || above_[b] != 0)
        part_.tessellation.sharp_edges.push_back({end_of(a, b), end_of(b, a)});
  }

  PaintedMesh finish() && { return std::move(part_); }

 private:
  struct Split {
    int vertex;
    float share;
  };

  int add_vertex(const Vec3& point, const Edge& edge, double share) {
    for (int f = 0; f < count(part_.fields); ++f) {
      const std::vector<float>& values = whole_.fields[f].values;
      part_.fields[f].values.push_back(
          std::lerp(values[edge[0]], values[edge[1]], static_cast<float>(share)));
    }
    part_.tessellation.mesh.vertices.push_back(point);
    return count(part_.tessellation.mesh.vertices) - 1;
  }

  /// Where the edge from `other` to `vertex` ends now.
  int end_of(int vertex, int other) const {
    return above_[vertex] != 0 ? renumbered_[vertex] : splits_.at({other, vertex}).vertex;
  }

  void add_triangle(int t) {
    const auto& [mesh, normals, patches, sharp_edges] = whole_.tessellation;
    const Triangle& corners = mesh.triangles[t];
    const std::array<Vec3f, 3> at_corners =
        normals.empty() ? std::array<Vec3f, 3>{Vec3f::Zero(), Vec3f::Zero(), Vec3f::Zero()}
                        : normals[t];
    std::array<int, 4> polygon{};
    std::array<Vec3f, 4> facing;
    int sides = 0;
    for (int k = 0; k < 3; ++k) {
      const int next = (k + 1) % 3;
      if (above_[corners[k]] != 0) {
        polygon[sides] = renumbered_[corners[k]];
        facing[sides++] = at_corners[k];
      }
      if (above_[corners[k]] == above_[corners[next]]) continue;
      const int top = above_[corners[k]] != 0 ? k : next, bottom = k + next - top;
      const auto [vertex, share] = splits_.at({corners[top], corners[bottom]});
      polygon[sides] = vertex;
      facing[sides++] = ((1 - share) * at_corners[top] + share * at_corners[bottom]).normalized();
    }
    Tessellation& part = part_.tessellation;
    for (int k = 2; k < sides; ++k) {
      part.mesh.triangles.push_back({polygon[0], polygon[k - 1], polygon[k]});
      if (!normals.empty()) part.normals.push_back({facing[0], facing[k - 1], facing[k]});
      if (!patches.empty()) part.patches.push_back(patches[t]);
    }
  }

  const PaintedMesh& whole_;
  const Flags& above_;
  std::vector<int> renumbered_;
  std::map<Edge, Split> splits_;
  PaintedMesh part_;
};

void mark_rim(const Slice& slice, Tessellation& part) {
  int first = 0;
  for (const Contour& contour : slice.contours) {
    const int corners = count(contour.crossings);
    for (int k = 0; k < corners - (contour.closed() ? 0 : 1); ++k)
      part.sharp_edges.push_back({first + k, first + (k + 1) % corners});
    first += corners;
  }
}

void add_cap(const Slice& slice, Tessellation& part) {
  const Vec3 up = slice.plane.normal(), u = up.unitOrthogonal(), v = up.cross(u);
  std::vector<std::vector<Vec2>> polygons;
  int corners = 0;
  double area = 0;
  for (const auto& [crossings] : slice.contours) {
    std::vector<Vec2>& polygon = polygons.emplace_back();
    for (int k = 0; k < count(crossings); ++k, ++corners) {
      const Vec3& point = crossings[k].point;
      polygon.emplace_back(u.dot(point), v.dot(point));
      area += up.dot(point.cross(crossings[(k + 1) % count(crossings)].point));
    }
  }
  const PlanarTriangulation cap(polygons);
  if (count(cap.points()) != corners)
    throw InputError("The surface crosses itself in the plane of the cut. Move the cut a little.");

  // An open sheet may face inward, and its cap has to agree with it.
  const bool faces_down = area > 0;
  const Vec3f normal = (faces_down ? -up : up).cast<float>();
  for (Triangle triangle : cap.triangles()) {
    if (faces_down) std::swap(triangle[1], triangle[2]);
    part.mesh.triangles.push_back(triangle);
    if (!part.normals.empty()) part.normals.push_back({normal, normal, normal});
    if (!part.patches.empty()) part.patches.push_back(kCapPatch);
  }
}

}  // namespace

CutMesh cut_and_cap(const PaintedMesh& whole, const Plane& plane) {
  const Slice met = slice(whole.tessellation.mesh, plane);
  CutMesh cut{Clipper(whole, met).finish()};
  cut.first_cap = count(cut.tessellation.mesh.triangles);
  if (cut.first_cap == 0)
    throw InputError("The cut takes everything away. Move it, or keep the other side (--cut).");
  mark_rim(met, cut.tessellation);
  if (std::all_of(met.contours.begin(), met.contours.end(), std::mem_fn(&Contour::closed)))
    add_cap(met, cut.tessellation);
  return cut;
}

}  // namespace alphasolid::inspect
