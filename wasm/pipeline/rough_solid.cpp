#include "pipeline/rough_solid.h"

#include <algorithm>
#include <random>

#include "geometry/error.h"
#include "scan/clean.h"
#include "solid/solid.h"

namespace alphasolid {

Mesh rough_solid(const Scan& scan, Progress& progress) {
  constexpr int kAboutPoints = 15'000;
  // One from each run of the file's order, at random so as not to beat with its scan lines.
  const int run = std::max(count(scan.points) / kAboutPoints, 1);
  std::minstd_rand random;
  Scan few;
  for (int first = 0; first + run <= count(scan.points); first += run)
    few.points.push_back(scan.points[first + random() % run]);
  try {
    const CleanScan cleaned = clean(few, {}, progress);
    Mesh mesh = solid_boundary(cleaned, {}, progress).mesh;
    for (Vec3& vertex : mesh.vertices) vertex = cleaned.frame.to_scan(vertex);
    return mesh;
  } catch (const InputError&) {
    return {};  // Only the whole scan can say whether it is at fault.
  }
}

}  // namespace alphasolid
