#include "reduce/features/crease_evidence.h"

#include <algorithm>

#include "geometry/numerics/statistics.h"
#include "geometry/parallel.h"
#include "geometry/points/local_fit.h"

namespace alphasolid {
namespace {

constexpr int kEvidenceTargets = 30;
constexpr int kFewestOnSheet = 6;
/// In allowances: wide enough that an edge which is rounded within the tolerance is still one.
constexpr double kLeastRadius = 3;

/// Any two scan lines lie in a plane, so each side needs more of them.
constexpr double kLeastPitches = 4.5;
/// In allowances. A steep edge that runs straight for longer is a part's, even if it is blunt.
constexpr double kLongEdge = 10;
constexpr double kSteepEdge = radians(50);
constexpr double kThirdFace = radians(70);
constexpr int kSteepEdgeProbes = 200;

/// The targets of the faces near the edge, but for those of a corner's or a thin plate's third
/// side.
std::vector<int> targets_near(const FittedMesh& fitted, HalfEdgeId edge) {
  const HalfEdgeMesh& mesh = fitted.mesh();
  std::vector<FaceId> faces;
  for (const VertexId v :
       {mesh.from(edge), mesh.to(edge), mesh.opposite(edge), mesh.opposite(mesh.twin(edge))})
    for (const HalfEdgeId h : mesh.fan(v)) faces.push_back(face_of(h));
  std::sort(faces.begin(), faces.end());
  faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
  std::vector<int> targets;
  const Vec3 left = mesh.normal(face_of(edge)), right = mesh.normal(face_of(mesh.twin(edge)));
  for (const FaceId f : faces)
    if (std::max(mesh.normal(f).dot(left), mesh.normal(f).dot(right)) > std::cos(kThirdFace))
      for (const Held& held : fitted.held_by(f)) targets.push_back(held.target);
  return targets;
}

double ratio_at(const FittedMesh& fitted, const std::vector<int>& targets, const Vec3& centre,
                const Vec3& across) {
  std::vector<std::pair<double, int>> near;
  near.reserve(targets.size());
  for (const int target : targets)
    near.emplace_back((fitted.targets()[target].point - centre).norm(), target);
  const auto last = near.begin() + std::min(kEvidenceTargets, count(near)) - 1;
  std::nth_element(near.begin(), last, near.end());
  const Target& nearest = fitted.targets()[std::min_element(near.begin(), near.end())->second];
  const double radius = std::max({last->first, kLeastRadius * (nearest.allowance - nearest.noise),
                                  kLeastPitches * nearest.pitch});

  std::vector<Vec3> all;
  std::array<std::vector<Vec3>, 2> sides;
  for (const auto& [distance, target] : near) {
    if (distance > radius) continue;
    const Vec3& point = all.emplace_back(fitted.targets()[target].point);
    sides[across.dot(point - centre) > 0 ? 1 : 0].push_back(point);
  }
  double squares = 0;
  for (const std::vector<Vec3>& side : sides) {
    if (count(side) < kFewestOnSheet) return 1;
    squares += square(spread_of(side).deviations[0]) * count(side);
  }
  return std::sqrt(squares / (count(all) - 6)) / (LocalFit(all).residual() + 1e-30);
}

}  // namespace

double two_sheet_ratio(const FittedMesh& fitted, HalfEdgeId edge) {
  const HalfEdgeMesh& mesh = fitted.mesh();
  const std::vector<int> targets = targets_near(fitted, edge);
  if (targets.empty()) return 1;
  const Vec3 across =
      (mesh.normal(face_of(edge)) + mesh.normal(face_of(mesh.twin(edge)))).cross(mesh.along(edge));
  std::vector<double> ratios;
  for (const double t : {0.25, 0.5, 0.75})
    ratios.push_back(
        ratio_at(fitted, targets, mesh.point(mesh.from(edge)) + t * mesh.along(edge), across));
  const double longest = kLongEdge * fitted.targets()[targets[0]].allowance;
  const double discount =
      std::abs(mesh.bend(edge)) > kSteepEdge ? std::min(longest / mesh.along(edge).norm(), 1.0) : 1;
  return discount * std::min(median(ratios), kNoEvidence);
}

double steep_edge_ratio(const FittedMesh& fitted) {
  const HalfEdgeMesh& mesh = fitted.mesh();
  std::vector<HalfEdgeId> steep = mesh.edges();
  std::erase_if(steep, [&](HalfEdgeId h) {
    return mesh.on_boundary(h) || std::abs(mesh.bend(h)) < kSteepEdge;
  });
  const int stride = 1 + count(steep) / kSteepEdgeProbes;
  std::vector<double> ratios(count(steep) / stride);
  parallel_for(
      count(ratios), [&](int i) { ratios[i] = two_sheet_ratio(fitted, steep[i * stride]); }, 16);
  double sum = 0, length = 0;
  for (int i = 0; i < count(ratios); ++i) {
    const double weight = mesh.along(steep[i * stride]).norm();
    sum += weight * ratios[i];
    length += weight;
  }
  return length > 0 ? sum / length : 0;
}

}  // namespace alphasolid
