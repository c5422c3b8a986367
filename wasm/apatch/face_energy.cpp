#include "apatch/face_energy.h"

#include <algorithm>

#include "apatch/hull.h"
#include "geometry/numerics/quadric.h"

namespace alphasolid {
namespace {

/// A face with more targets is fitted to an even selection, and to any that were missed.
constexpr int kMostTargets = 80;
/// In tolerances: the distance that weighs as much as a gradient of twice its length.
constexpr double kUnitGradientLever = 2;
/// Fairing weights are fourth powers of lengths. These are in squared areas: of a target, for the
/// mean curvature and for its change, and of the face, for its change.
constexpr double kBending = 0.01;
constexpr double kRippling = 0.3;
constexpr double kFaceRippling = 1e-3;
/// Shares of those last two. Samples that were denoised have been smoothed once already.
constexpr double kAfterDenoising = 0.2, kForDetail = 0.1;
/// In targets: how firmly each corner holds its place, and its slope across the face.
constexpr double kCornerHold = 0.02;
constexpr double kSlopeHold = 1e-3;
/// A crease's guide curve: its weight as a share of the face's targets, how much it is straightened
/// against one for each tangent plane, and how much of a face's angle it may take.
constexpr double kCreasePull = 0.03;
constexpr double kCreaseSpring = 0.01;
constexpr double kAngleShare = 0.4;
/// The terms that flatten a face grow faster with its stiffness, so that they win in the end.
constexpr double kFlatteningPower = 1.5;
/// In each wedge, towards either end of its edge, as weights of its three base corners.
constexpr std::array<std::array<double, 3>, 2> kFairingPoints = {
    {{0.6, 0.15, 0.25}, {0.15, 0.6, 0.25}}};

class Terms {
 public:
  Terms(const ControlNet& net, FaceId face)
      : frame(net.mesh.corners(face)),
        now_(unknowns_of(net, face)),
        forms_(wedge_forms(frame, now_)) {
    for (int k = 0; k < 3; ++k) coordinates[k] = Barycentric(frame.wedge(k));
    energy_.matrix.setZero();
    energy_.right.setZero();
  }

  FaceUnknowns blossom(int wedge, const Vec4& x, const Vec4& y, const Vec4& z) const {
    const Ordinates weights = blossom_weights(x, y, z);
    FaceUnknowns form = FaceUnknowns::Zero();
    for (int n = 0; n < 20; ++n) form += weights[n] * forms_[wedge].col(n);
    return form;
  }

  double now(const FaceUnknowns& form) const { return form.dot(now_); }

  /// Adds weight (form . unknowns - wanted)^2.
  void add(const FaceUnknowns& form, double wanted, double weight) {
    energy_.right += weight * (wanted - now(form)) * form;
    for (int j = 0; j < kFaceUnknowns; ++j) energy_.matrix.col(j) += weight * form[j] * form;
  }

  /// Adds weight (unknown - wanted)^2.
  void hold(int unknown, double wanted, double weight) {
    energy_.right[unknown] += weight * (wanted - now_[unknown]);
    energy_.matrix(unknown, unknown) += weight;
  }

  const FaceEnergy& energy() const { return energy_; }

  const FaceFrame frame;
  std::array<Barycentric, 3> coordinates;

 private:
  FaceUnknowns now_;
  WedgeForms forms_;
  FaceEnergy energy_;
};

void add_targets(Terms& terms, const FitData& data, std::span<const int> held) {
  const int stride = 1 + count(held) / (kMostTargets + 1);
  for (int i = 0; i < count(held); ++i) {
    const double weight = data.weights[held[i]];
    if (i % stride != 0 && weight == 1) continue;
    const Vec3& point = data.targets[held[i]].point;
    const int k = terms.frame.wedge_at(terms.frame.weights_of(point));
    const Vec4 at = terms.coordinates[k].of_point(point);
    terms.add(terms.blossom(k, at, at, at), 0, weight == 1 ? stride : weight);
  }
}

/// A point of the surface, roughly: over a point of the base, by the Hermite cubic of the corners.
struct Probe {
  Vec3 position = Vec3::Zero();
  Vec3 normal = Vec3::Zero();
  double gradient = 1;  // The length that it should have, which falls to zero at a singular vertex.
};

Probe probe_at(const ControlNet& net, FaceId face, const FaceFrame& frame, const Vec3& base) {
  const Vec3 weights = frame.weights_of(base);
  Probe probe{base};
  for (int k = 0; k < 3; ++k) {
    const HalfEdgeId h = side_of(face, k);
    if (net.singular[net.mesh.from(h)]) {
      probe.gradient -= weights[k];
      probe.normal += 1e-3 * frame.normal;
      continue;
    }
    const Vec3 normal = net.direction(h);
    probe.normal += weights[k] * normal;
    probe.position -= weights[k] * normal.dot(base - frame.corners[k]) / 2 * normal;
  }
  probe.normal.normalize();
  return probe;
}

bool has_sharp_side(const HalfEdgeMesh& mesh, FaceId face) {
  return mesh.sharp(side_of(face, 0)) || mesh.sharp(side_of(face, 1)) ||
         mesh.sharp(side_of(face, 2));
}

void add_fairing(Terms& terms, const ControlNet& net, const FitData& data, FaceId face,
                 double targets) {
  constexpr int kCount = 3 * kFairingPoints.size();
  const FaceFrame& frame = terms.frame;
  std::array<std::array<FaceUnknowns, 3>, kCount> curvatures;
  std::array<FaceUnknowns, 3> mean = {FaceUnknowns::Zero(), FaceUnknowns::Zero(),
                                      FaceUnknowns::Zero()};
  for (int i = 0; i < kCount; ++i) {
    const int k = i / 2;
    const auto [a, b, c] = kFairingPoints[i % 2];
    const auto corners = frame.wedge(k);
    const Probe probe =
        probe_at(net, face, frame, a * corners[0] + b * corners[1] + c * corners[2]);
    const Barycentric& wedge = terms.coordinates[k];
    const Vec4 at = wedge.of_point(probe.position);
    terms.add(3 * terms.blossom(k, at, at, wedge.of_direction(probe.normal)), probe.gradient,
              targets / kCount * square(kUnitGradientLever * data.tolerance));

    const Vec3 first = probe.normal.cross(frame.corners[1] - frame.corners[0]).normalized();
    const Vec4 u = wedge.of_direction(first), v = wedge.of_direction(probe.normal.cross(first));
    curvatures[i] = {6 * terms.blossom(k, at, u, u),
                     6 * std::numbers::sqrt2 * terms.blossom(k, at, u, v),
                     6 * terms.blossom(k, at, v, v)};
    for (int part = 0; part < 3; ++part) mean[part] += curvatures[i][part] / kCount;
  }

  const double stiffness = data.stiffness[face];
  const double bending =
      std::pow(stiffness, kFlatteningPower) * kBending * square(data.area_per_target);
  // A denoised figure has detail within each face, while a part's large faces have to stay true.
  const bool follows_detail = data.denoised && stiffness == 1 && !has_sharp_side(net.mesh, face);
  const double rippling =
      stiffness *
      ((data.denoised ? kAfterDenoising : 1) * kRippling * square(data.area_per_target) +
       (follows_detail ? kForDetail : 1) * kFaceRippling * square(frame.area));
  const double suppleness = stiffness > 1 ? 1 : data.suppleness;
  const double kept = 1 - std::sqrt(bending / (bending + rippling));
  for (const auto& curvature : curvatures)
    for (int part = 0; part < 3; ++part)
      terms.add(curvature[part] - kept * mean[part], 0,
                targets / kCount * (bending + rippling) / suppleness);
}

/// How a crease should leave the corner of `h`: what to add to the edge's direction. It follows
/// both sides' tangent planes where they say clearly, and stays well inside the faces' angles.
Vec3 crease_lean(const ControlNet& net, HalfEdgeId h, double stiffness) {
  const HalfEdgeMesh& mesh = net.mesh;
  const Vec3 along = mesh.along(h).normalized();
  const std::array corners = {h, next(mesh.twin(h))};
  Quadric planes;
  for (const HalfEdgeId corner : corners) {
    const Vec3 normal = net.gradients[corner].normalized();
    planes.add_equation(normal - normal.dot(along) * along, -normal.dot(along));
  }
  Vec3 lean = planes.minimum(kCreaseSpring * stiffness);
  for (const HalfEdgeId half : {h, mesh.twin(h)}) {
    const Vec3 other_side = mesh.point(mesh.opposite(half)) - mesh.point(mesh.from(h));
    const double inward = lean.dot((other_side - other_side.dot(along) * along).normalized());
    const double room =
        inward > 0 ? std::tan(kAngleShare * angle_between(along, other_side)) : kSkirtWidth;
    if (std::abs(inward) > room) lean *= room / std::abs(inward);
  }
  return lean;
}

/// Draws the patches to a curve that the other side's are drawn to as well, so that they meet
/// there.
void add_crease(Terms& terms, const ControlNet& net, const FitData& data, HalfEdgeId h) {
  const HalfEdgeMesh& mesh = net.mesh;
  const double stiffness =
      std::max(data.stiffness[face_of(h)], data.stiffness[face_of(mesh.twin(h))]);
  const Vec3 start = crease_lean(net, h, stiffness),
             end = crease_lean(net, mesh.twin(h), stiffness);
  const double length = mesh.along(h).norm();
  const double weight = kCreasePull * std::pow(stiffness, kFlatteningPower) *
                        (1 + terms.frame.area / data.area_per_target);
  for (const double t : {0.2, 0.5, 0.8}) {
    const Vec3 point = mesh.point(mesh.from(h)) + t * mesh.along(h) +
                       length * t * (1 - t) * ((1 - t) * start + t * end);
    const Vec4 at = terms.coordinates[h % 3].of_point(point);
    terms.add(terms.blossom(h % 3, at, at, at), 0, weight);
  }
}

}  // namespace

FaceEnergy face_energy(const ControlNet& net, const FitData& data, FaceId face,
                       std::span<const int> held) {
  Terms terms(net, face);
  add_targets(terms, data, held);
  add_fairing(terms, net, data, face,
              std::max(terms.frame.area / data.area_per_target, 0.5 * count(held)));

  const double slope_hold = data.stiffness[face] * kSlopeHold * terms.frame.area;
  for (int k = 0; k < 3; ++k) {
    const HalfEdgeId h = side_of(face, k);
    if (net.mesh.sharp(h) && !net.mesh.on_boundary(h)) add_crease(terms, net, data, h);
    terms.hold(4 * k, 0, data.stiffness[face] * kCornerHold);
    const Vec3 normal = net.singular[net.mesh.from(h)] ? Vec3::Zero() : terms.frame.normal;
    for (int axis = 0; axis < 3; ++axis) {
      terms.hold(4 * k + 1 + axis, normal[axis], slope_hold);
      terms.hold(kFirstBow + 3 * k + axis, 0, slope_hold);
    }
  }
  return terms.energy();
}

}  // namespace alphasolid
