#include "cad/join/labelled_mesh.h"

#include <algorithm>
#include <map>
#include <queue>
#include <set>

#include "geometry/half_edge/mesh_edits.h"

namespace alphasolid::cad {

LabelledMesh::LabelledMesh(const Segmentation& segmentation)
    : mesh(segmentation.mesh->mesh()),
      labels(segmentation.labels),
      normals(mesh.vertex_slots(), Vec3::Zero()),
      areas(mesh.vertex_slots()),
      given_up(mesh.vertex_slots()),
      spacing(segmentation.mesh->spacing()) {
  const ScanMesh& scan = *segmentation.mesh;
  for (int v = 0; v < scan.size(); ++v) {
    normals[v] = 3 * scan.normal(v);
    for (const int other : scan.neighbours(v)) normals[v] += scan.normal(other);
    normals[v].normalize();
    areas[v] = scan.area(v);
  }
  labels.resize(mesh.vertex_slots(), kOutside);
  for (const Candidate& candidate : segmentation.surfaces) carriers.push_back({candidate.surface});
}

SmallVector<VertexId> LabelledMesh::neighbours(int vertex) const {
  SmallVector<VertexId> around = mesh.neighbours(VertexId(vertex));
  around.erase(
      std::remove_if(around.begin(), around.end(), [&](int v) { return labels[v] == kOutside; }),
      around.end());
  return around;
}

std::vector<Vertices> LabelledMesh::regions() const {
  std::vector<Vertices> all = regions_of(labels, [&](int v) { return neighbours(v); });
  std::erase_if(all, [&](const Vertices& region) { return labels[region[0]] == kOutside; });
  return all;
}

void LabelledMesh::interpose(VertexId from, VertexId to, int label) {
  mesh.apply(plan_split(mesh, mesh.find_edge(from, to)));
  labels.push_back(label);
  normals.push_back((normals[from] + normals[to]).normalized());
  areas.push_back(std::min(areas[from], areas[to]) / 2);
  given_up.push_back(0);
}

bool LabelledMesh::absorb(const Vertices& vertices, double reach) {
  constexpr int kWaiting = -3;
  // At an edge, a vertex may have no neighbour on its own face.
  std::set<int> nearby;
  for (const int v : vertices)
    for (const int other : neighbours(v))
      for (const int beyond : neighbours(other)) nearby.insert({labels[other], labels[beyond]});
  nearby.erase(labels[vertices[0]]);
  for (const int v : vertices) {
    const auto is_near = [&](int label) {
      return primitive(label) != nullptr &&
             std::abs(primitive(label)->distance(position(v))) <= reach;
    };
    if (std::none_of(nearby.begin(), nearby.end(), is_near)) return false;
  }

  std::map<int, int> fresh;
  for (const int v : vertices) fresh[v] = kWaiting;
  using Offer = std::tuple<double, int, int>;
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
  const auto offer = [&](int v, int label) {
    if (primitive(label) == nullptr) return;
    const auto [distance, normal] = primitive(label)->offset(position(v));
    // Between two surfaces that are both near, the normal decides.
    offers.emplace(std::abs(distance) - reach / 4 * normal.dot(normals[v]), v, label);
  };
  for (const int v : vertices)
    for (const int other : neighbours(v))
      if (!fresh.contains(other)) offer(v, labels[other]);
  int waiting = count(vertices);
  while (!offers.empty()) {
    const auto [distance, v, label] = offers.top();
    offers.pop();
    if (fresh[v] != kWaiting) continue;
    fresh[v] = label;
    --waiting;
    for (const int other : neighbours(v))
      if (fresh.contains(other)) offer(other, label);
  }
  if (waiting > 0) return false;
  for (const auto& [v, label] : fresh) labels[v] = label;
  return true;
}

}  // namespace alphasolid::cad
