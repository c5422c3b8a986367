#include "brep/fit/samples.h"

#include <unordered_map>

namespace alphasolid::brep {

FittedFace face_over(const DenseMesh& dense, std::span<const FaceId> triangles, const Vec3& axis,
                     std::span<const Vec3> outline) {
  const HalfEdgeMesh& mesh = dense.mesh;
  std::vector<Sample> samples;
  std::unordered_map<int, int> numbers(triangles.size());
  for (const FaceId face : triangles) {
    for (int k = 0; k < 3; ++k) {
      const HalfEdgeId corner = side_of(face, k);
      const auto [entry, is_new] = numbers.try_emplace(mesh.from(corner), count(samples));
      // At a cone's tip or a crease's end, a vertex's normal can be far from its triangle's.
      const Vec3& exact = dense.normals[corner];
      const Vec3& normal = exact.dot(axis) > 0.2 ? exact : dense.facets[face].normal;
      if (is_new) samples.push_back({mesh.point(mesh.from(corner)), normal, 0});
      samples[entry->second].area += dense.facets[face].area / 3;
    }
  }
  std::vector<Vec3> points(outline.begin(), outline.end());
  for (const Sample& sample : samples) points.push_back(sample.position);
  return {HeightField(axis, points), std::move(samples)};
}

}  // namespace alphasolid::brep
