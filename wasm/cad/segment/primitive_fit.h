#pragma once

#include <span>

#include "brep/primitive.h"

namespace alphasolid::cad {

using brep::Kind;
using brep::Primitive;

/// A small change of a primitive: two tilts of its axis, two shifts across it and one along it,
/// its radius, and a cone's angle or a torus's major radius.
using Change = Eigen::Matrix<double, 7, 1>;
using ChangeMatrix = Eigen::Matrix<double, 7, 7>;
constexpr int kTilt = 0, kShift = 2, kLift = 4, kRadius = 5, kSecond = 6;

/// What a fit must leave as it is.
enum class Held : std::uint8_t { kNothing, kDirection, kAxis };

/// One for each part of a Change that moves the surface and is not held, and zero for the others.
Change freedoms(Kind kind, Held held);
Primitive changed(Primitive surface, const Change& change);

/// In squared deviations: what a point costs however far off it is.
constexpr double kOutlierCost = 12;

/// The points' squared distances in units of `noise`, each at most kOutlierCost.
double misfit(const Primitive& surface, std::span<const Vec3> points, double noise);

/// Orthogonal least squares by Levenberg and Marquardt's method, with Huber's weights.
/// Lukács, Martin and Marshall 1998.
Primitive fit_primitive(Primitive start, std::span<const Vec3> points, double noise, Held held,
                        int steps = 12);

/// Of the Change that a fit to these points could be wrong by. It has a floor: a scanner's errors
/// go together, so points without end do not give precision without end.
ChangeMatrix covariance(const Primitive& surface, std::span<const Vec3> points, double noise,
                        Held held);
/// How many independent points that floor leaves of these.
double independent_points(int points);

/// False for what no designer would draw, such as a cylinder so large that it is a plane.
bool is_plausible(const Primitive& surface);

}  // namespace alphasolid::cad
