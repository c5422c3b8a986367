#include "brep/tessellate.h"

#include <algorithm>

#include "brep/domain.h"
#include "geometry/delaunay/planar_triangulation.h"
#include "geometry/parallel.h"

namespace alphasolid::brep {
namespace {

/// Only a spline that has gone wild needs more in one face.
constexpr int kMostFaceNodes = 100'000;

/// For each point of each edge's polyline: its vertex in the mesh.
using EdgeVertices = std::vector<std::vector<int>>;

/// A constrained Delaunay triangulation of a face's domain, refined where it leaves the surface.
class FaceMesh {
 public:
  FaceMesh(const Face& face, const std::vector<std::vector<Vec3>>& polylines,
           const EdgeVertices& numbers, double accuracy)
      : domain_(face, polylines) {
    std::vector<std::vector<Vec2>> polygons;
    for (const std::vector<Domain::Node>& loop : domain_.loops()) {
      std::vector<Vec2>& polygon = polygons.emplace_back();
      for (const auto& [place, edge, index] : loop) {
        polygon.push_back(place);
        nodes_.push_back(
            {{polylines[edge][index], domain_.at(place).normal}, numbers[edge][index]});
      }
    }
    PlanarTriangulation flat(polygons);
    const bool is_flat = domain_.surface().primitive() != nullptr &&
                         domain_.surface().primitive()->kind == Kind::kPlane;
    // Beside a seam, refinement advances by one row in each round, so rounds are no measure.
    do {
      while (count(nodes_) < count(flat.points()))
        nodes_.push_back({domain_.at(flat.points()[nodes_.size()])});
    } while (!is_flat && count(nodes_) < kMostFaceNodes && refine(flat, accuracy));
    triangles_ = flat.triangles();
  }

  void add_to(Tessellation& whole, int patch) {
    for (Node& node : nodes_) {
      if (node.vertex >= 0) continue;
      node.vertex = count(whole.mesh.vertices);
      whole.mesh.vertices.push_back(node.point.position);
    }
    for (const Triangle& triangle : triangles_) {
      const Node &a = nodes_[triangle[0]], &b = nodes_[triangle[1]], &c = nodes_[triangle[2]];
      if (a.vertex == b.vertex || b.vertex == c.vertex || c.vertex == a.vertex)
        continue;  // A pole.
      whole.mesh.triangles.push_back({a.vertex, b.vertex, c.vertex});
      whole.normals.push_back({a.point.normal.cast<float>(), b.point.normal.cast<float>(),
                               c.point.normal.cast<float>()});
      whole.patches.push_back(patch);
    }
  }

 private:
  struct Node {
    SurfacePoint point;
    int vertex = -1;  // In the whole mesh. Only those on edges have one from the start.
  };

  /// Halves the inner sides that are too far from the surface, the worst in each place first.
  bool refine(PlanarTriangulation& flat, double accuracy) const {
    std::vector<std::pair<double, std::array<int, 2>>> misses;
    for (const auto& [from, to, is_ear] : flat.inner_sides()) {
      const Vec3 &a = nodes_[from].point.position, &b = nodes_[to].point.position;
      const auto [position, normal] = domain_.at((flat.points()[from] + flat.points()[to]) / 2);
      const double miss = std::abs(normal.dot((a + b) / 2 - position));
      // The face beyond an edge could cut off the same ear, and both would then use one side.
      if (miss > accuracy || is_ear) misses.push_back({-miss, {from, to}});
    }
    std::sort(misses.begin(), misses.end());
    for (const auto& [miss, ends] : misses) flat.halve(ends[0], ends[1]);
    return count(flat.points()) > count(nodes_);
  }

  Domain domain_;
  std::vector<Node> nodes_;
  std::vector<Triangle> triangles_;
};

}  // namespace

Tessellation tessellate(const Brep& brep, double accuracy) {
  const std::vector<std::vector<Vec3>> polylines = edge_polylines(brep, accuracy / 2);
  Tessellation whole{.mesh = {brep.vertices}};
  EdgeVertices numbers;
  for (int e = 0; e < count(polylines); ++e) {
    const Edge& edge = brep.edges[e];
    std::vector<int>& along = numbers.emplace_back(1, edge.vertices[0]);
    for (int k = 1; k + 1 < count(polylines[e]); ++k) {
      along.push_back(count(whole.mesh.vertices));
      whole.mesh.vertices.push_back(polylines[e][k]);
    }
    along.push_back(edge.vertices[1]);
    for (int k = 1; edge.sharp && k < count(along); ++k)
      whole.sharp_edges.push_back({along[k - 1], along[k]});
  }
  std::vector<std::optional<FaceMesh>> meshes(brep.faces.size());
  parallel_for(
      count(meshes), [&](int f) { meshes[f].emplace(brep.faces[f], polylines, numbers, accuracy); },
      1);
  for (int f = 0; f < count(meshes); ++f) meshes[f]->add_to(whole, f);
  return whole;
}

}  // namespace alphasolid::brep
