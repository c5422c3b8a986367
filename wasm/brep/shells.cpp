#include "brep/shells.h"

#include <map>

#include "geometry/disjoint_sets.h"
#include "measure/signed_distance.h"
#include "measure/size.h"

namespace alphasolid::brep {
namespace {

struct Component {
  Shell shell;
  Mesh mesh;
  bool open = false;
};

std::map<int, Component> components_of(const Atlas& atlas) {
  const HalfEdgeMesh& mesh = atlas.dense().mesh;
  DisjointSets joined(atlas.size());
  for (const HalfEdgeId h : mesh.edges())
    if (!mesh.on_boundary(h)) joined.unite(atlas.chart_of(face_of(h)), atlas.chart_across(h));

  std::map<int, Component> components;
  std::vector<int> numbers(mesh.vertex_slots(), -1);
  for (int chart = 0; chart < atlas.size(); ++chart) {
    Component& component = components[joined.find(chart)];
    component.shell.push_back(chart);
    for (const FaceId face : atlas[chart].triangles) {
      Triangle& triangle = component.mesh.triangles.emplace_back();
      for (int k = 0; k < 3; ++k) {
        const VertexId vertex = mesh.from(side_of(face, k));
        if (numbers[vertex] < 0) {
          numbers[vertex] = count(component.mesh.vertices);
          component.mesh.vertices.push_back(mesh.point(vertex));
        }
        triangle[k] = numbers[vertex];
        component.open = component.open || mesh.on_boundary(vertex);
      }
    }
  }
  return components;
}

}  // namespace

void gather_shells(const Atlas& atlas, Brep& brep) {
  const std::map<int, Component> components = components_of(atlas);
  std::vector<const Component*> bodies, cavities;
  for (const auto& [first, component] : components) {
    if (component.open) {
      brep.open_shells.push_back(component.shell);
    } else if (volume(component.mesh) > 0) {
      brep.bodies.push_back({component.shell, {}});
      bodies.push_back(&component);
    } else {
      cavities.push_back(&component);
    }
  }
  for (const Component* cavity : cavities) {
    int host = -1;  // The smallest body round it.
    for (int body = 0; body < count(bodies); ++body)
      if (SignedDistance(bodies[body]->mesh)(cavity->mesh.vertices[0]).distance < 0 &&
          (host < 0 || volume(bodies[body]->mesh) < volume(bodies[host]->mesh)))
        host = body;
    (host < 0 ? brep.open_shells : brep.bodies[host].cavities).push_back(cavity->shell);
  }
}

}  // namespace alphasolid::brep
