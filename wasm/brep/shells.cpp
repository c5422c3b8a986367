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

std::map<int, Component> components_of(const Mesh& mesh, std::span<const int> faces,
                                       const Brep& brep) {
  DisjointSets joined(count(brep.faces));
  std::vector<std::vector<int>> users(brep.edges.size());
  for (int face = 0; face < count(brep.faces); ++face)
    for (const Loop& loop : brep.faces[face].loops)
      for (const EdgeUse& use : loop) users[use.edge].push_back(face);
  for (const std::vector<int>& sides : users) joined.unite(sides.front(), sides.back());

  std::map<int, Component> components;
  for (int face = 0; face < count(brep.faces); ++face)
    components[joined.find(face)].shell.push_back(face);
  for (const std::vector<int>& sides : users)
    if (sides.size() == 1) components[joined.find(sides[0])].open = true;
  std::vector<int> numbers(mesh.vertices.size(), -1);
  for (int t = 0; t < count(faces); ++t) {
    Mesh& part = components[joined.find(faces[t])].mesh;
    for (int& vertex : part.triangles.emplace_back(mesh.triangles[t])) {
      if (numbers[vertex] < 0) {
        numbers[vertex] = count(part.vertices);
        part.vertices.push_back(mesh.vertices[vertex]);
      }
      vertex = numbers[vertex];
    }
  }
  return components;
}

}  // namespace

void gather_shells(const Mesh& mesh, std::span<const int> faces, Brep& brep) {
  const std::map<int, Component> components = components_of(mesh, faces, brep);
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
