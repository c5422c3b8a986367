#include "scan/sampling/facing.h"

#include <algorithm>

namespace alphasolid {
namespace {

constexpr int kFacingProbes = 1000;
/// Unoriented normals agree in half of the pairs, and wrong ones are off the surface's own.
constexpr double kLeastAgreement = 0.85;
constexpr double kAligned = 0.5;

bool is_coherent(const std::vector<Vec3>& facing, const Samples& samples) {
  const PointTree tree(samples.points);
  std::vector<Neighbour> found;
  int probes = 0, agreeing = 0;
  for (int i = 0; i < count(facing); i += 1 + count(facing) / kFacingProbes, ++probes) {
    tree.nearest(samples.points[i], 2, found);
    agreeing += facing[i].dot(facing[found.back().index]) > 0 &&
                std::abs(facing[i].dot(samples.axes[i])) > kAligned;
  }
  return agreeing > kLeastAgreement * probes;
}

}  // namespace

std::vector<Vec3> stated_facing(const Scan& scan, std::span<const int> sources,
                                const Samples& samples) {
  std::vector<Vec3> facing;
  if (!scan.normals.empty()) {
    for (const int i : sources) {
      const Vec3 normal = scan.normals[i].cast<double>();
      facing.push_back(normal.allFinite() ? normal.normalized() : Vec3::Zero());
    }
    if (is_coherent(facing, samples)) return facing;
    facing.clear();
  }
  // One sensor that does not see the whole scan as one layer is left over from an earlier frame.
  if (count(scan.views) < 2) return {};
  for (const int i : sources) {
    const std::optional<Vec3>& sensor = view_of(scan, i)->sensor;
    if (!sensor) return {};
    facing.push_back((*sensor - scan.points[i]).normalized());
  }
  return facing;
}

}  // namespace alphasolid
