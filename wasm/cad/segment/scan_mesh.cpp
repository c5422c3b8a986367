#include "cad/segment/scan_mesh.h"

#include <algorithm>
#include <utility>

#include "geometry/half_edge/mesh_edits.h"
#include "geometry/numerics/statistics.h"
#include "geometry/parallel.h"
#include "geometry/search/point_tree.h"

namespace alphasolid::cad {
namespace {

/// More add time and no knowledge, since the errors of close points go together.
constexpr int kMostPointsAtVertex = 12;
constexpr int kFlatnessRings = 4;

std::vector<double> edge_lengths(const HalfEdgeMesh& mesh) {
  std::vector<double> lengths;
  for (const HalfEdgeId h : mesh.edges()) lengths.push_back(mesh.along(h).norm());
  return lengths;
}

/// A filled gap may have no vertex of its own, and would then pass for a part of its rim's face.
Mesh with_vertices_in_gaps(const Mesh& solid) {
  HalfEdgeMesh mesh(solid);
  const double longest = 2 * quantile(edge_lengths(mesh), 0.95);
  for (bool any = true; std::exchange(any, false);) {
    std::vector<HalfEdgeId> edges = mesh.edges();
    std::erase_if(edges, [&](HalfEdgeId h) { return mesh.along(h).norm() <= longest; });
    std::vector<std::pair<double, Edge>> longest_first;
    longest_first.reserve(edges.size());
    for (const HalfEdgeId h : edges)
      longest_first.push_back({-mesh.along(h).norm(), {mesh.from(h), mesh.to(h)}});
    std::sort(longest_first.begin(), longest_first.end());
    for (const auto& [length, ends] : longest_first) {
      if (2 * length > longest_first.front().first) break;
      mesh.apply(plan_split(mesh, mesh.find_edge(VertexId(ends[0]), VertexId(ends[1]))));
      any = true;
    }
  }
  return mesh.compact();
}

Mesh with_outside(Mesh closed) {
  const HalfEdgeMesh mesh(closed);
  Flags done(mesh.vertex_slots());
  for (const VertexId start : mesh.vertices()) {
    if (done[start] || !mesh.on_boundary(start)) continue;
    const int outside = count(closed.vertices);
    closed.vertices.push_back(mesh.point(start));
    for (VertexId v = start; std::exchange(done[v], 1) == 0;) {
      const VertexId onward = mesh.to(mesh.fan(v).front());
      closed.triangles.push_back({onward, v, outside});
      v = onward;
    }
  }
  return closed;
}

}  // namespace

ScanMesh::ScanMesh(const Solid& solid, std::span<const Vec3> points)
    : ScanMesh(with_vertices_in_gaps(solid.mesh)) {
  gather(points);
}

ScanMesh::ScanMesh(const Mesh& open)
    : mesh_(with_outside(open)), first_neighbour_{0}, spacing_(quantile(edge_lengths(mesh_), 0.4)) {
  for (int v = 0; v < count(open.vertices); ++v) {
    for (const VertexId other : mesh_.neighbours(VertexId(v)))
      if (other < count(open.vertices)) neighbours_.push_back(other);
    first_neighbour_.push_back(count(neighbours_));
  }
  find_normals(open);
}

void ScanMesh::find_normals(const Mesh& open) {
  normals_.assign(open.vertices.size(), Vec3::Zero());
  areas_.assign(open.vertices.size(), 0);
  for (int t = 0; t < count(open.triangles); ++t) {
    const Vec3 normal = open.area_normal(t);
    for (const int v : open.triangles[t]) {
      normals_[v] += normal;
      areas_[v] += normal.norm() / 6;
    }
  }
  for (Vec3& normal : normals_) normal.normalize();
  std::vector<Vec3> means = normals_, wider(means.size());
  for (int ring = 0; ring < kFlatnessRings; ++ring, means.swap(wider)) {
    for (int v = 0; v < size(); ++v) {
      wider[v] = means[v];
      for (const int other : neighbours(v)) wider[v] += means[other];
      wider[v] /= count(neighbours(v)) + 1;
    }
  }
  for (const Vec3& mean : means) flatness_.push_back(mean.norm());
}

void ScanMesh::gather(std::span<const Vec3> points) {
  std::vector<Vec3> positions(size());
  std::vector<double> reaches(size());  // Squared. A point beyond is on something the mesh lacks.
  for (int v = 0; v < size(); ++v) {
    positions[v] = position(v);
    for (const int other : neighbours(v))
      reaches[v] = std::max(reaches[v], (position(other) - position(v)).squaredNorm());
  }
  const PointTree tree(positions);
  std::vector<Neighbour> homes(points.size());
  parallel_for(
      count(points), [&](int i) { homes[i] = tree.nearest(points[i]); }, 4096);
  std::vector<std::vector<int>> cells(size());
  for (int i = 0; i < count(points); ++i)
    if (homes[i].squared_distance <= reaches[homes[i].index]) cells[homes[i].index].push_back(i);
  first_point_ = {0};
  for (const std::vector<int>& cell : cells) {
    const int kept = std::min(count(cell), kMostPointsAtVertex);
    for (int k = 0; k < kept; ++k) points_.push_back(points[cell[k * cell.size() / kept]]);
    first_point_.push_back(count(points_));
  }
}

}  // namespace alphasolid::cad
