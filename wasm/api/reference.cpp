// Compares the scan with a reference mesh. The other end is shared/reference.ts.
#include <algorithm>

#include "api/placement.h"
#include "api/view.h"
#include "inspect/best_fit.h"
#include "io/refusal.h"
#include "measure/deviation.h"
#include "measure/size.h"
#include "measure/topology.h"

namespace alphasolid::api {
namespace {

/// In the scan's units, and facing outward if it is closed.
Mesh read_reference(Call& call) {
  ScanFile file = read_files(call);
  const std::string name = call.request().at("files").at(0).at("name").get<std::string>();
  Mesh mesh{std::move(file.scan.points), std::move(file.faces)};
  if (!file.unit.empty() && !unit_of(call).empty()) {
    const double factor = in_scan_units(call, file.unit);
    for (Vec3& vertex : mesh.vertices) vertex *= factor;
  }
  std::erase_if(mesh.triangles, [&](const Triangle& t) {
    return area_normal(mesh.vertices[t[0]], mesh.vertices[t[1]], mesh.vertices[t[2]]).isZero(0);
  });
  if (mesh.triangles.empty())
    refuse(name, ": A reference needs triangles, and this has only points. Export a mesh, as STL.");
  return mesh;
}

/// A scan may show a small part of its reference, but a unit's worth of difference is a mistake.
void check_size(double in_diameters) {
  constexpr double kSmallest = 0.3, kLargest = 9;
  if (in_diameters > kSmallest && in_diameters < kLargest) return;
  const bool is_larger = in_diameters > 1;
  refuse("The reference is about ", std::llround(is_larger ? in_diameters : 1 / in_diameters),
         " times ", is_larger ? "larger" : "smaller",
         " than the scan, so their units may differ. Scale the scan to match (--scale).");
}

Json compare_scan(Call& call) {
  const CleanScan& scan = call.pipeline().cleaned(settings_of(call), call);
  const Frame& frame = scan.frame;
  Mesh reference = read_reference(call);
  const Box box = bounds(reference.vertices);
  check_size(box.diagonal().norm() / frame.diameter);

  const Frame own{box.center(), frame.diameter};
  for (Vec3& vertex : reference.vertices) vertex = own.to_unit(vertex);
  if (topology(reference).closed() && volume(reference) < 0)
    for (Triangle& triangle : reference.triangles) std::swap(triangle[1], triangle[2]);
  Eigen::Isometry3d motion(Eigen::Translation3d(own.to_unit(frame.origin)));
  if (call.request().at("align").get<bool>())
    motion = inspect::best_fit(scan.points, reference, motion, call);
  const Eigen::Isometry3d back = motion.inverse();
  for (Vec3& vertex : reference.vertices) vertex = back * vertex;

  call.report("Measuring from the reference", 0.9);
  const Deviation found = deviation(scan.points, reference);
  motion.translation() = own.to_scan(motion.translation()) - motion.linear() * frame.origin;
  Json reply = {{"distances", call.give(in_scan_order(found.distances, scan, call))},
                {"rms", found.rms * frame.diameter},
                {"worst", to_json(frame.to_scan(scan.points[found.worst]))},
                {"motion", to_json(motion)}};
  if (call.request().contains("view")) reply["mesh"] = View(call, frame).mesh(reference);
  return reply;
}

const Export kCompareScan("compareScan", compare_scan);

}  // namespace
}  // namespace alphasolid::api
