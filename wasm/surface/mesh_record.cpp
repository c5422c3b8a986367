#include "surface/mesh_record.h"

#include <algorithm>

#include "geometry/error.h"
#include "measure/topology.h"

namespace alphasolid {
namespace {

template <class Value>
const std::vector<Value>& array_of(const std::map<std::string, std::vector<Value>>& arrays,
                                   const std::string& name) {
  const auto found = arrays.find(name);
  expect_sound(found != arrays.end(), "it has no " + name);
  return found->second;
}

}  // namespace

void expect_sound(bool sound, const std::string& what) {
  if (!sound) throw InputError("The model is damaged: " + what + ". Save it again from its scan.");
}

const std::vector<double>& reals_of(const SurfaceRecord& record, const std::string& name,
                                    int size) {
  const std::vector<double>& values = array_of(record.reals, name);
  const bool finite =
      std::all_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); });
  expect_sound(count(values) == size && finite, "its " + name + " do not fit its mesh");
  return values;
}

const std::vector<int>& integers_of(const SurfaceRecord& record, const std::string& name,
                                    int size) {
  const std::vector<int>& values = array_of(record.integers, name);
  expect_sound(count(values) == size, "its " + name + " do not fit its mesh");
  return values;
}

SurfaceRecord record_mesh(const HalfEdgeMesh& mesh) {
  ensure(mesh.face_count() == mesh.face_slots() && mesh.vertex_count() == mesh.vertex_slots(),
         "a recorded mesh has no gaps");
  SurfaceRecord record;
  for (const VertexId v : mesh.vertices())
    for (const double coordinate : mesh.point(v)) record.reals["vertices"].push_back(coordinate);
  for (const FaceId f : mesh.faces()) {
    int sides = 0;
    for (int k = 0; k < 3; ++k) {
      record.integers["triangles"].push_back(mesh.from(side_of(f, k)));
      sides |= mesh.sharp(side_of(f, k)) ? 1 << k : 0;
    }
    record.integers["sharp"].push_back(sides);
  }
  return record;
}

HalfEdgeMesh restore_mesh(const SurfaceRecord& record) {
  Mesh mesh;
  mesh.vertices.resize(array_of(record.reals, "vertices").size() / 3);
  mesh.triangles.resize(array_of(record.integers, "triangles").size() / 3);
  const std::vector<double>& coordinates = reals_of(record, "vertices", 3 * count(mesh.vertices));
  const std::vector<int>& corners = integers_of(record, "triangles", 3 * count(mesh.triangles));
  const std::vector<int>& sharp = integers_of(record, "sharp", count(mesh.triangles));
  for (int i = 0; i < count(coordinates); ++i) mesh.vertices[i / 3][i % 3] = coordinates[i];
  for (int i = 0; i < count(corners); ++i) {
    expect_sound(corners[i] >= 0 && corners[i] < count(mesh.vertices) &&
                     corners[i] != corners[next(HalfEdgeId(i))],
                 "a triangle has a wrong corner");
    mesh.triangles[i / 3][i % 3] = corners[i];
  }
  expect_sound(!corners.empty() && topology(mesh).manifold, "its mesh is not a manifold");

  HalfEdgeMesh restored(mesh);
  expect_sound(restored.vertex_count() == count(mesh.vertices), "a vertex is in no triangle");
  for (int i = 0; i < count(corners); ++i)
    if ((sharp[i / 3] >> (i % 3) & 1) != 0) restored.set_sharp(HalfEdgeId(i), true);
  return restored;
}

}  // namespace alphasolid
