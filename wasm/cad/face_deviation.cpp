#include "cad/face_deviation.h"

#include "brep/evaluate.h"
#include "geometry/parallel.h"
#include "geometry/search/triangle_tree.h"

namespace alphasolid {

void measure_faces(Design& design, std::span<const Vec3> points) {
  const std::vector<brep::FaceSurface> surfaces(design.brep.faces.begin(), design.brep.faces.end());
  const TriangleTree tree(design.tessellation.mesh);
  std::vector<std::pair<int, float>> feet(points.size());
  parallel_ranges(count(points), 2048, [&](int begin, int end) {
    Foot foot;
    for (int i = begin; i < end; ++i) {
      foot = tree.nearest(points[i], foot.triangle);
      const int face = design.tessellation.patches[foot.triangle];
      // The mesh knows where the face ends, and the surface where exactly it is.
      const double trimmed = std::sqrt(foot.squared_distance),
                   exact = std::abs(surfaces[face].offset(points[i]).distance);
      feet[i] = {face, std::abs(exact - trimmed) < 2 * kDesignMeshAccuracy ? exact : trimmed};
    }
  });
  for (const auto& [face, distance] : feet) {
    auto& [max, rms, number] = design.notes[face].deviation;
    max = std::max<double>(max, distance);
    rms += square(distance);
    ++number;
  }
  for (FaceNotes& notes : design.notes)
    notes.deviation.rms = std::sqrt(notes.deviation.rms / std::max(notes.deviation.points, 1));
}

}  // namespace alphasolid
