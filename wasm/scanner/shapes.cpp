#include "scanner/shapes.h"

#include <array>
#include <string>

#include "geometry/error.h"
#include "scanner/primitives.h"

namespace alphasolid {
namespace {

using namespace primitives;

/// The distance from the z axis, and z.
Vec2 profile(const Vec3& p) { return {p.head<2>().norm(), p.z()}; }

double sphere(const Vec3& p) { return p.norm() - 0.8; }
double torus(const Vec3& p) { return disc(profile(p), {0.6, 0}, 0.25); }
double cylinder(const Vec3& p) { return square_cut(profile(p).x() - 0.5, std::abs(p.z()) - 0.6); }
double two_bodies(const Vec3& p) { return ball(p.cwiseAbs(), {0.55, 0, 0}, 0.4); }
double hollow_ball(const Vec3& p) { return slab(p.norm(), 0.45, 0.8); }

double cube(const Vec3& p) {
  const Vec3 beyond = p.cwiseAbs().array() - 0.5;
  return square_cut(square_cut(beyond.x(), beyond.y()), beyond.z());
}

double cone(const Vec3& p) {
  const Vec2 q = profile(p), centre(0, -0.5), rim(0.6, -0.5), tip(0, 0.7);
  const double distance = std::min(to_segment(q, centre, rim), to_segment(q, rim, tip));
  const bool inside = q.y() > rim.y() && q.x() * (tip.y() - rim.y()) < rim.x() * (tip.y() - q.y());
  return inside ? -distance : distance;
}

/// A foot with two bolt holes, a lug with a bore and a boss, and a rib between them.
double bracket(const Vec3& p) {
  const double x = p.x(), y = std::abs(p.y()), z = p.z();
  const double outline =
      std::max(square_cut(x - 0.45, y - 0.38) - 0.26, -0.7 - x);  // Round at the front only.
  const double foot =
      square_cut(std::max(outline, -disc({x, y}, {0.42, 0.36}, 0.13)), slab(z, -0.62, -0.42));
  const Vec2 front(y, z), bore(0, 0.3);
  const double lug_outline =
      std::max(limb({0, y, z}, {0, 0, -0.62}, 0.56, {0, 0, 0.3}, 0.4), -0.5 - z);
  const double lug = square_cut(lug_outline, slab(x, -0.7, -0.48));
  const double boss = square_cut(disc(front, bore, 0.3), slab(x, -0.6, -0.36));
  const double slope = Vec2(0.5, std::numbers::sqrt3 / 2).dot(Vec2(x - 0.04, z + 0.42));
  const double rib = std::max({slope, y - 0.08, -0.6 - x, -0.5 - z});
  return std::max(std::min({foot, lug, boss, rib}), -disc(front, bore, 0.18));
}

/// A gearbox cover: a plate with a bearing seat, a smaller boss, a ramp and two bolt holes.
double cover(const Vec3& p) {
  const Vec2 plan = p.head<2>(), seat(-0.27, 0.04), boss(0.42, -0.24);
  const double z = p.z(), base = -0.3;
  const double outline = square_cut(std::abs(p.x()) - 0.66, std::abs(p.y()) - 0.4) - 0.2;
  const double plate = square_cut(outline, slab(z, base, -0.14));
  const double chamfer = (disc(plan, seat, 0.33) + z - 0.2) / std::numbers::sqrt2;
  const double turret = std::max({disc(plan, seat, 0.42), slab(z, base, 0.2), chamfer});
  const double stub = std::max(disc(plan, boss, 0.22), slab(z, base, 0.04));
  const double slope = Vec2(0.5, std::numbers::sqrt3 / 2).dot(Vec2(p.x() - 0.72, z + 0.14));
  const double wedge = std::max({slope, slab(p.y(), 0.2, 0.44), 0.3 - p.x(), -0.16 - z});
  const double bore = std::min(disc(plan, seat, 0.16), std::max(disc(plan, seat, 0.26), 0.04 - z));
  const double pocket = std::max(disc(plan, boss, 0.11), -0.08 - z);
  const double bolts = disc({p.x(), std::abs(p.y())}, {-0.69, 0.44}, 0.085);
  return std::max(std::min({plate, turret, stub, wedge}), -std::min({bore, pocket, bolts}));
}

/// A tube round the trefoil, which winds twice round z and three times round a circle.
double knot(const Vec3& p) {
  constexpr double kCircle = 0.56, kWinding = 0.26, kTube = 0.14;
  constexpr int kNewtonSteps = 4;
  constexpr double kLongestStep = 0.25, kSettled = 1e-5;
  const Vec2 q = profile(p);
  const double azimuth = std::atan2(p.y(), p.x());
  // The two strands cross this meridian opposite each other. Start on the nearer one.
  const Vec2 first_strand(std::cos(1.5 * azimuth), std::sin(1.5 * azimuth));
  double t = azimuth / 2 + (first_strand.dot(q - Vec2(kCircle, 0)) < 0 ? kPi : 0);
  for (int step = 0;; ++step) {
    const double cos3 = std::cos(3 * t), sin3 = std::sin(3 * t);
    const double cos2 = std::cos(2 * t - azimuth), sin2 = std::sin(2 * t - azimuth);
    // In the curve's own frame: outward, forward and up.
    const double radius = kCircle + kWinding * cos3;
    const Vec3 gap(radius - q.x() * cos2, q.x() * sin2, kWinding * sin3 - q.y());
    const Vec3 velocity(-3 * kWinding * sin3, 2 * radius, 3 * kWinding * cos3);
    const Vec3 acceleration(-9 * kWinding * cos3 - 4 * radius, -12 * kWinding * sin3,
                            -9 * kWinding * sin3);
    const double bend =
        std::max(velocity.squaredNorm() + gap.dot(acceleration), velocity.squaredNorm() / 4);
    const double move = gap.dot(velocity) / bend;
    if (std::abs(move) < kSettled)
      return std::sqrt(std::max(gap.squaredNorm() - bend * square(move), 0.0)) - kTube;
    if (step == kNewtonSteps) return gap.norm() - kTube;
    t -= std::clamp(move, -kLongestStep, kLongestStep);
  }
}

double coral(const Vec3& p) {
  struct Joint {
    Vec3 centre;
    double radius;
    int parent;
  };
  static const std::array<Joint, 13> joints = {{{{0, 0, -0.64}, 0.27, 0},
                                                {{0.02, 0, -0.3}, 0.17, 0},
                                                {{-0.36, 0.08, -0.02}, 0.13, 1},
                                                {{0.36, -0.12, 0.02}, 0.13, 1},
                                                {{0.02, 0.26, 0.2}, 0.13, 1},
                                                {{-0.74, -0.04, 0.2}, 0.1, 2},
                                                {{-0.42, -0.02, 0.52}, 0.1, 2},
                                                {{0.76, 0.02, 0.24}, 0.1, 3},
                                                {{0.36, -0.3, 0.5}, 0.1, 3},
                                                {{-0.08, 0.24, 0.8}, 0.105, 4},
                                                {{0.32, 0.52, 0.52}, 0.095, 4},
                                                {{-0.08, -0.4, -0.1}, 0.11, 1},
                                                {{-0.12, -0.56, 0.22}, 0.095, 11}}};
  double distance = ball(p, joints[0].centre, joints[0].radius);
  for (const Joint& joint : std::span(joints).subspan(1)) {
    const Joint& parent = joints[joint.parent];
    distance =
        blend(distance, limb(p, parent.centre, parent.radius, joint.centre, joint.radius), 0.12);
  }
  return distance;
}

/// The cowl of a jet engine, which faces -x, under a stub of its pylon.
double nacelle(const Vec3& p) {
  const double camber = 0.47 - 0.2 * square(p.x() + 0.2);
  const Vec3 section(p.x(), p.tail<2>().norm() - camber, 0);
  const double cowl = limb(section, {-0.68, 0, 0}, 0.11, {0.8, 0, 0}, 0.055);
  const Vec3 swept(p.x() - 0.7 * (p.z() - 0.5), p.y(), p.z() - std::clamp(p.z(), 0.52, 0.8));
  const double pylon = limb(swept, {-0.2, 0, 0}, 0.09, {0.45, 0, 0}, 0.06) / std::hypot(1, 0.7);
  return blend(cowl, pylon, 0.1);
}

/// In kilopascals: high where the flow stops, on the lip and the pylon, and low where it speeds up.
double pressure(const Vec3& p) {
  const double outside = ramp(p.tail<2>().norm(), 0.3, 0.6);
  const double lip = std::exp(-square((p.x() + 0.8) / 0.16));
  const double suction = std::exp(-square((p.x() + 0.35) / 0.3)) * (0.3 + outside * (0.8 + p.z()));
  const double pylon = std::exp(-(p - Vec3(-0.25, 0, 0.66)).squaredNorm() / square(0.18));
  return 101.3 + 24 * lip - 16 * suction + 26 * pylon + 4 * p.x();
}

double duck_bill(const Vec3& p) {
  const Vec3 widened(p.x(), p.y() - 0.05 * std::tanh(p.y() / 0.05), p.z());
  return limb(widened, {0.52, 0, 0.33}, 0.1, {0.78, 0, 0.34}, 0.055);
}

double duck_wing(const Vec3& p) {
  return limb({p.x(), std::abs(p.y()), p.z()}, {0.04, 0.27, -0.24}, 0.22, {-0.4, 0.35, -0.1}, 0.08);
}

double duck(const Vec3& p) {
  const double trunk = limb(p, {0.16, 0, -0.3}, 0.43, {-0.26, 0, -0.3}, 0.39);
  const double tail = limb(p, {-0.42, 0, -0.2}, 0.24, {-0.76, 0, 0.14}, 0.07);
  const double body = blend(blend(trunk, tail, 0.15), duck_wing(p), 0.06);
  const double head = blend(ball(p, {0.3, 0, 0.4}, 0.3), duck_bill(p), 0.08);
  return -blend(-blend(body, head, 0.3), p.z() + 0.62, 0.12);  // It sits on a flat base.
}

template <int Channel>
double duck_colour(const Vec3& p) {
  const Vec3 yellow(250, 205, 40), amber(240, 165, 30), orange(240, 95, 25), white(250, 250, 245),
      black(25, 22, 30);
  Vec3 colour = yellow;
  const auto paint = [&](const Vec3& with, double distance) {
    colour += ramp(distance, 0.012, -0.012) * (with - colour);
  };
  const Vec3 mirrored(p.x(), std::abs(p.y()), p.z());
  paint(amber, duck_wing(p) - 0.02);
  paint(orange, duck_bill(p) - 0.025);
  paint(white, ball(mirrored, {0.48, 0.2, 0.52}, 0.085));
  paint(black, ball(mirrored, {0.495, 0.195, 0.515}, 0.048));
  return std::round(colour[Channel]);
}

}  // namespace

std::span<const Shape> shapes() {
  static const std::vector<Shape> all = {
      {.name = "bracket", .signed_distance = bracket, .genus = 3},
      {.name = "cover", .signed_distance = cover, .genus = 3},
      {.name = "knot", .signed_distance = knot, .genus = 1},
      {.name = "coral", .signed_distance = coral},
      {.name = "nacelle",
       .signed_distance = nacelle,
       .genus = 1,
       .fields = {{"pressure", pressure}}},
      {.name = "duck",
       .signed_distance = duck,
       .fields = {{"red", duck_colour<0>}, {"green", duck_colour<1>}, {"blue", duck_colour<2>}}},
      {.name = "sphere", .signed_distance = sphere},
      {.name = "torus", .signed_distance = torus, .genus = 1},
      {.name = "cube", .signed_distance = cube},
      {.name = "cylinder", .signed_distance = cylinder},
      {.name = "cone", .signed_distance = cone},
      {.name = "two-bodies", .signed_distance = two_bodies, .components = 2},
      {.name = "hollow-ball", .signed_distance = hollow_ball, .components = 2}};
  return all;
}

const Shape& shape_named(std::string_view name) {
  std::string names;
  for (const Shape& shape : shapes()) {
    if (shape.name == name) return shape;
    names.append(names.empty() ? "" : ", ").append(shape.name);
  }
  throw InputError("There is no sample named \"" + std::string(name) + "\". Choose from " + names +
                   ".");
}

}  // namespace alphasolid
