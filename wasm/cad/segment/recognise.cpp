#include "cad/segment/recognise.h"

#include <algorithm>

#include "cad/segment/direct_fits.h"

namespace alphasolid::cad {
namespace {

/// Guesses are first tried on this many points, for this many steps.
constexpr int kTrialPoints = 80, kTrialSteps = 7;
/// Sine of the angle under which two directions give the same guesses.
constexpr double kSameDirection = 0.01;

/// What a scanner's rounding of edges may cost each point at a face's border.
constexpr double kRoundingCost = 0.3;

/// Starting values for every kind.
class Guesser {
 public:
  explicit Guesser(const Patch& patch) : patch_(patch) {
    for (int k = 0; k < size(); ++k) {
      centre_ += patch.points[k] / size();
      mean_normal_ += patch.normals[k] / size();
      normal_moments_ += patch.normals[k] * patch.normals[k].transpose() / size();
    }
  }

  std::vector<Candidate> guesses(std::span<const Primitive> neighbours) && {
    const Primitive tube = along(principal_axes(normal_moments_).col(0), Held::kNothing);
    add_ball();
    add_cone();
    add_revolutions();
    add_bent(tube);
    for (int k = 0; k < count(neighbours); ++k) {
      const Primitive& neighbour = neighbours[k];
      if (neighbour.kind == Kind::kSphere) continue;
      add_direction(neighbour.axis);
      if (neighbour.kind != Kind::kPlane) about(neighbour.origin, neighbour.axis, Held::kAxis);
      for (const Primitive& other : neighbours.first(k))
        if (neighbour.kind == Kind::kPlane && other.kind == Kind::kPlane)
          add_direction(neighbour.axis.cross(other.axis));
    }
    return std::move(guesses_);
  }

 private:
  int size() const { return count(patch_.points); }

  /// The cylinder in a direction.
  Primitive along(const Vec3& direction, Held held) {
    const Flat flat(centre_, direction);
    const Circle circle = fit_circle(flat.flatten(patch_.points));
    guesses_.push_back(
        {{Kind::kCylinder, flat.lift(circle.centre), direction, circle.radius}, held});
    return guesses_.back().surface;
  }

  /// The cone and the torus about an axis, and the cylinder if that is held.
  void about(const Vec3& origin, const Vec3& axis, Held held) {
    std::vector<Vec2> profile;
    for (const Vec3& point : patch_.points)
      profile.emplace_back((point - origin).cross(axis).norm(), axis.dot(point - origin));
    const auto [middle, direction] = fit_line(profile);
    if (held == Held::kAxis)
      guesses_.push_back({{Kind::kCylinder, origin, axis, middle.x()}, held});
    guesses_.push_back({{Kind::kCone, origin + middle.y() * axis, axis, middle.x(), 0,
                         std::atan(direction.x() / direction.y())},
                        held});
    const auto [centre, radius] = fit_circle(profile);
    guesses_.push_back(
        {{Kind::kTorus, origin + centre.y() * axis, axis, radius, centre.x()}, held});
  }

  void add_direction(Vec3 direction) {
    if (direction.norm() < kSameDirection) return;
    direction.normalize();
    for (const Vec3& tried : directions_)
      if (tried.cross(direction).norm() < kSameDirection) return;
    directions_.push_back(direction);
    guesses_.push_back({{Kind::kPlane, centre_, direction}, Held::kDirection});
    along(direction, Held::kDirection);
    // Seen along an axis of revolution, all normals pass through it.
    Mat3 matrix = direction * direction.transpose();
    Vec3 right = Vec3::Zero();
    for (int k = 0; k < size(); ++k) {
      const Vec3 round = direction.cross(patch_.normals[k]);
      matrix += round * round.transpose();
      right += round * round.dot(patch_.points[k] - centre_);
    }
    about(centre_ + matrix.inverse() * right, direction, Held::kDirection);
  }

  void add_ball() {
    double product = 0;
    for (int k = 0; k < size(); ++k)
      product += (patch_.points[k] - centre_).dot(patch_.normals[k]) / size();
    const double radius = product / (1 - mean_normal_.squaredNorm());
    guesses_.push_back(
        {{Kind::kSphere, centre_ - radius * mean_normal_, Vec3::UnitZ(), std::abs(radius)}});
  }

  /// Its normals lie on a circle, and its tangent planes hold its apex.
  void add_cone() {
    Vec3 right = Vec3::Zero();
    for (int k = 0; k < size(); ++k)
      right += patch_.normals[k] * patch_.normals[k].dot(patch_.points[k] - centre_) / size();
    about(centre_ + normal_moments_.inverse() * right,
          principal_axes(normal_moments_ - mean_normal_ * mean_normal_.transpose()).col(0),
          Held::kNothing);
  }

  /// About the lines that all normals come nearest to meeting (Pottmann and Randrup 1998).
  void add_revolutions() {
    Mat3 moments = Mat3::Zero(), mixed = Mat3::Zero();
    for (int k = 0; k < size(); ++k) {
      const Vec3 moment = (patch_.points[k] - centre_).cross(patch_.normals[k]);
      moments += moment * moment.transpose() / size();
      mixed += patch_.normals[k] * moment.transpose() / size();
    }
    const Mat3 to_moment = -normal_moments_.inverse() * mixed;
    const Mat3 axes = principal_axes(moments + mixed.transpose() * to_moment);
    for (const int k : {0, 1})
      about(centre_ + axes.col(k).cross(to_moment * axes.col(k)), axes.col(k), Held::kNothing);
  }

  /// A short piece of a torus is nearly a cylinder, whose spine shows the bend.
  void add_bent(const Primitive& tube) {
    double outward = 0;
    for (int k = 0; k < size(); ++k)
      outward += tube.offset(patch_.points[k]).normal.dot(patch_.normals[k]);
    std::vector<Vec3> spine;
    spine.reserve(size());
    for (int k = 0; k < size(); ++k)
      spine.emplace_back(patch_.points[k] -
                         std::copysign(tube.radius, outward) * patch_.normals[k]);
    const Flat flat = fit_flat(spine);
    const Circle circle = fit_circle(flat.flatten(spine));
    guesses_.push_back(
        {{Kind::kTorus, flat.lift(circle.centre), flat.normal(), tube.radius, circle.radius}});
  }

  const Patch& patch_;
  Vec3 centre_ = Vec3::Zero(), mean_normal_ = Vec3::Zero();
  Mat3 normal_moments_ = 1e-9 * Mat3::Identity();
  std::vector<Vec3> directions_;
  std::vector<Candidate> guesses_;
};

/// A piece of a nearly flat cone can pass for two planes that meet at a slight angle.
bool is_bent_plane(const Candidate& candidate, const Patch& patch) {
  constexpr double kNearlyFlat = radians(80), kHalfRound = 0.7;
  const Primitive& cone = candidate.surface;
  if (cone.kind != Kind::kCone || std::abs(cone.angle) < kNearlyFlat ||
      candidate.held == Held::kAxis)
    return false;
  Vec3 outward = Vec3::Zero();
  for (const Vec3& point : patch.points) outward += (point - cone.onto_axis(point)).normalized();
  return outward.norm() > kHalfRound * count(patch.points);
}

std::optional<Candidate> fitted(Candidate candidate, const Patch& patch, double noise, int steps) {
  constexpr int kSharingRounds = 2;
  constexpr double kLeastAgreement = 0.5;  // The mean cosine between its normals and the patch's.
  Primitive& surface = candidate.surface;
  if (!surface.origin.allFinite() || !std::isfinite(surface.radius)) return {};
  surface = fit_primitive(surface, patch.points, noise, candidate.held, steps);
  for (int round = 0; round < kSharingRounds && !patch.next_door.empty(); ++round) {
    const std::vector<Vec3> own = patch.points_of(surface, noise);
    if (count(own) == count(patch.points) || 2 * count(own) < count(patch.points)) break;
    surface = fit_primitive(surface, own, noise, candidate.held, steps);
  }
  if (!is_plausible(surface) || is_bent_plane(candidate, patch)) return {};
  double agreement = 0;
  for (int k = 0; k < count(patch.points); ++k)
    agreement += surface.offset(patch.points[k]).normal.dot(patch.normals[k]);
  if (std::abs(agreement) < kLeastAgreement * count(patch.points)) return {};
  if (agreement < 0) surface.sense = -surface.sense;
  candidate.cost = patch.cost(surface, noise) + parameter_price(candidate, count(patch.points));
  return candidate;
}

Patch thinned(const Patch& patch, int most) {
  const int kept = std::min(most, count(patch.points));
  Patch few;
  for (int k = 0; k < kept; ++k) {
    few.points.push_back(patch.points[k * patch.points.size() / kept]);
    few.normals.push_back(patch.normals[k * patch.points.size() / kept]);
  }
  return few;
}

/// Whether its ball touches two faces that are flatter than it is.
bool is_fillet(const Primitive& surface, const Patch& patch, std::span<const Primitive> neighbours,
               double noise) {
  constexpr double kLoose = 0.05;  // In radii.
  if (!surface.is_canal()) return false;
  const Vec3 centre = surface.spine(patch.points[patch.points.size() / 2]);
  return std::count_if(neighbours.begin(), neighbours.end(), [&](const Primitive& other) {
           return (!other.is_canal() || other.radius > surface.radius) &&
                  std::abs(other.distance(centre) + surface.sense * surface.radius) <
                      kLoose * surface.radius + noise;
         }) >= 2;
}

/// A torus whose ring has shrunk to almost nothing.
bool is_ball(const Primitive& surface) {
  return surface.kind == Kind::kTorus && 4 * surface.major < surface.radius;
}

/// The kinds that a face is far more often of, if they fit it nearly as well.
std::vector<Kind> likelier_than(const Candidate& candidate) {
  const Primitive& surface = candidate.surface;
  if (is_ball(surface)) return {Kind::kSphere};
  std::vector<Kind> kinds;
  if (candidate.held != Held::kAxis && surface.kind > Kind::kPlane) kinds.push_back(Kind::kPlane);
  if (candidate.held != Held::kAxis && surface.kind > Kind::kCylinder)
    kinds.push_back(Kind::kCylinder);
  // A narrow ring lies on a sphere too, and a scanner rounds it into a torus.
  if (surface.kind > Kind::kCone) kinds.push_back(Kind::kCone);
  return kinds;
}

}  // namespace

int Patch::at_border() const {
  return static_cast<int>(std::count_if(next_door.begin(), next_door.end(),
                                        [](double cost) { return cost < kInfinity; }));
}

std::vector<Vec3> Patch::points_of(const Primitive& surface, double noise) const {
  std::vector<Vec3> own;
  for (int k = 0; k < count(points); ++k)
    if (misfit(surface, {&points[k], 1}, noise) <= next_door[k]) own.push_back(points[k]);
  return own;
}

double Patch::cost(const Primitive& surface, double noise) const {
  if (next_door.empty()) return misfit(surface, points, noise);
  double sum = 0;
  for (int k = 0; k < count(points); ++k)
    sum += std::min(misfit(surface, {&points[k], 1}, noise), next_door[k]);
  return sum;
}

double parameter_price(const Candidate& candidate, int points) {
  constexpr double kPrice = 5, kPricePerPoint = 0.012;
  // What is held is not quite free of charge, since it was picked from several.
  const Kind kind = candidate.surface.kind;
  const double parameters =
      (2 * freedoms(kind, candidate.held).sum() + freedoms(kind, Held::kNothing).sum()) / 3;
  return parameters * (kPrice + kPricePerPoint * points);
}

Candidate fit_plane(const Patch& patch, double noise) {
  const Flat flat = fit_flat(patch.points);
  const Candidate plane{{Kind::kPlane, flat.origin, flat.normal()},
                        Held::kNothing,
                        2 * kOutlierCost * count(patch.points)};
  return refit(plane, patch, noise).value_or(plane);
}

std::optional<Candidate> refit(const Candidate& start, const Patch& patch, double noise) {
  constexpr int kSteps = 15;
  return fitted(start, patch, noise, kSteps);
}

Candidate recognise(const Patch& patch, double noise, std::span<const Primitive> neighbours,
                    std::span<const Candidate> known) {
  Candidate best = fit_plane(patch, noise);
  std::array<std::optional<Candidate>, 5> of_kind;
  of_kind[0] = best;
  const auto consider = [&](const Candidate& start) {
    const std::optional<Candidate> candidate = refit(start, patch, noise);
    if (!candidate) return;
    if (candidate->cost < best.cost) best = *candidate;
    std::optional<Candidate>& own = of_kind.at(static_cast<int>(start.surface.kind));
    if (!own || candidate->cost < own->cost) own = candidate;
  };
  for (const Candidate& candidate : known) consider(candidate);

  const Patch few = thinned(patch, kTrialPoints);
  std::array<std::optional<Candidate>, 5> finalists;  // By kind.
  for (const Candidate& guess : Guesser(few).guesses(neighbours)) {
    std::optional<Candidate>& finalist = finalists.at(static_cast<int>(guess.surface.kind));
    const std::optional<Candidate> trial = fitted(guess, few, noise, kTrialSteps);
    if (trial && (!finalist || trial->cost < finalist->cost)) finalist = trial;
  }
  for (const std::optional<Candidate>& finalist : finalists) {
    if (!finalist) continue;
    consider(*finalist);
    if (finalist->held != Held::kNothing) consider({finalist->surface});
  }
  if (!is_ball(best.surface) && is_fillet(best.surface, patch, neighbours, noise)) return best;
  const double margin =
      parameter_price(best, count(patch.points)) + kRoundingCost * patch.at_border();
  for (const Kind kind : likelier_than(best)) {
    const std::optional<Candidate>& rival = of_kind.at(static_cast<int>(kind));
    if (rival && rival->cost < best.cost + margin) return *rival;
  }
  return best;
}

}  // namespace alphasolid::cad
