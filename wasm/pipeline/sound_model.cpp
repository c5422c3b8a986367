#include "pipeline/sound_model.h"

#include <algorithm>

#include "measure/size.h"
#include "measure/topology.h"
#include "surface/mesh_record.h"

namespace alphasolid {

void check_numbers(const Frame& frame, const SurfaceRecord& record) {
  constexpr double kLargest = 1e30;  // What single precision holds, with room to spare.
  constexpr double kFarthest =
      1e14;  // In diameters: past that, doubles cannot tell its points apart.
  expect_sound(frame.diameter > 1 / kLargest && frame.diameter < kLargest, "its size is absurd");
  expect_sound(frame.origin.norm() < kFarthest * frame.diameter, "its place is absurd");
  for (const auto& array : record.reals)
    expect_sound(std::none_of(array.second.begin(), array.second.end(),
                              [&](double x) { return std::abs(x) > kLargest; }),
                 "it holds an absurd number");
}

void check_surface(const Surface& surface) {
  constexpr double kSlack = 100;  // A surface that was fitted to a scan is about one across.
  const Mesh& mesh = surface.tessellation().mesh;
  const auto is_near = [&](const Vec3& vertex) { return vertex.norm() < kSlack; };
  expect_sound(!mesh.triangles.empty() &&
                   std::all_of(mesh.vertices.begin(), mesh.vertices.end(), is_near) &&
                   bounds(mesh.vertices).diagonal().norm() > 1 / kSlack,
               "its surface is not of the size that it states");
  expect_sound(topology(mesh).manifold, "its surface is not a manifold");
}

}  // namespace alphasolid
