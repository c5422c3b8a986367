#include "io/decode/scalar.h"
#include "io/writers/single_precision.h"
#include "io/writers/write_notes.h"

namespace alphasolid {

WrittenFile write_stl(const OutputMesh& output) {
  constexpr std::size_t kTitleBytes = 80, kFacetBytes = 50;
  require_triangles(output, "STL");
  const Mesh& mesh = output.mesh;
  const Vec3 origin = local_origin(mesh.vertices);
  const std::vector<Vec3f> vertices = distinct_floats(mesh.vertices, origin);

  WrittenFile file{.bytes = "Alphasolid"};
  std::string& bytes = file.bytes;
  if (!origin.isZero(0)) {
    const std::string place = concat(origin.x(), " ", origin.y(), " ", origin.z());
    append(bytes, ", origin ", place);
    file.notes.push_back(
        concat("STL's single precision cannot hold these coordinates, so they count from ", place,
               ". The other formats keep the scan's own."));
  }
  bytes.resize(kTitleBytes, ' ');
  store(bytes, static_cast<std::uint32_t>(mesh.triangles.size()));
  bytes.reserve(bytes.size() + kFacetBytes * mesh.triangles.size());
  for (int t = 0; t < count(mesh.triangles); ++t) {
    for (const double part : mesh.area_normal(t).normalized())
      store(bytes, static_cast<float>(part));
    for (const int vertex : mesh.triangles[t])
      for (const float coordinate : vertices[vertex]) store(bytes, coordinate);
    store(bytes, std::uint16_t{0});
  }
  note_lost_fields(output, "STL", false, file);
  return file;
}

}  // namespace alphasolid
