#include "cad/cad.h"

#include "apatch/apatch.h"
#include "brep/check.h"
#include "cad/design_record.h"
#include "cad/holes.h"
#include "geometry/error.h"
#include "geometry/numerics/random.h"
#include "measure/deviation.h"
#include "measure/size.h"
#include "scanner/primitives.h"
#include "stages.h"

namespace alphasolid {
namespace {

using brep::Kind;

/// A scan's design, with lengths in the scan's units.
struct Recovered : Staged {
  explicit Recovered(const Scan& scan, const SolidOptions& options = {})
      : Staged(scan, options),
        design(recover_design(solid, cleaned, {kUsualTolerance, [&] { return splines(); }},
                              progress)) {}
  explicit Recovered(const Shape& shape, int points = 12000)
      : Recovered(virtual_scan(shape, {.points = points, .noise = 4e-4})) {}

  FittedBrep splines() {
    const auto surface = fit_apatches(reduced(), cleaned, {kUsualTolerance}, progress);
    return fit_brep(*surface, cleaned.points, {}, progress);
  }

  std::vector<brep::Primitive> faces(Kind kind) const {
    std::vector<brep::Primitive> found;
    for (const brep::Face& face : design.brep.faces) {
      const auto* surface = std::get_if<brep::Primitive>(&face.surface);
      if (surface == nullptr || surface->kind != kind) continue;
      found.push_back(*surface);
      found.back().origin = cleaned.frame.to_scan(surface->origin);
      found.back().radius *= cleaned.frame.diameter;
      found.back().major *= cleaned.frame.diameter;
    }
    return found;
  }

  void expect_solid(int face_count, int genus, int components = 1) const {
    EXPECT_EQ(count(design.brep.faces), face_count);
    EXPECT_TRUE(brep::check(design.brep, 1e-4).flaws.empty());
    EXPECT_EQ(design.brep.bodies.size(), 1U);
    EXPECT_EQ(topology(design.tessellation.mesh), (Topology{true, components, 0, genus}));
  }

  Design design;
};

double round_z(const Vec3& p, double radius) { return p.head<2>().norm() - radius; }

TEST(Cad, AConeIsAPlaneAndOneFaceUpToItsTip) {
  const Recovered cone(shape_named("cone"));
  cone.expect_solid(2, 0);
  EXPECT_NEAR(std::abs(cone.faces(Kind::kCone).at(0).angle), std::atan(0.5), 1e-3);
}

TEST(Cad, ATorusIsOneFace) {
  const Recovered ring(shape_named("torus"));
  ring.expect_solid(1, 1);
  EXPECT_NEAR(ring.faces(Kind::kTorus).at(0).radius, 0.25, 1e-4);
  EXPECT_NEAR(ring.faces(Kind::kTorus).at(0).major, 0.6, 1e-4);
}

TEST(Cad, AHollowBallIsTwoSpheresOfWhichOneIsACavity) {
  const Recovered ball(shape_named("hollow-ball"));
  ball.expect_solid(2, 0, 2);
  EXPECT_EQ(ball.design.brep.bodies.at(0).cavities.size(), 1U);
  for (const brep::Primitive& sphere : ball.faces(Kind::kSphere))
    EXPECT_NEAR(sphere.radius, sphere.sense > 0 ? 0.8 : 0.45, 1e-4);
}

TEST(Cad, ARoundedBoxHasOneRadiusAndExactlyTangentJoins) {
  const Recovered box(Shape{"",
                            [](const Vec3& p) {
                              const Vec3 beyond = p.cwiseAbs() - Vec3(0.6, 0.4, 0.25);
                              return beyond.cwiseMax(0).norm() + std::min(beyond.maxCoeff(), 0.0) -
                                     0.15;
                            }},
                      30000);
  box.expect_solid(26, 0);
  ASSERT_EQ(box.faces(Kind::kSphere).size(), 8U);
  const double radius = box.faces(Kind::kSphere)[0].radius;
  EXPECT_NEAR(radius, 0.15, 3e-4);
  for (const brep::Primitive& fillet : box.faces(Kind::kCylinder))
    EXPECT_NEAR(fillet.radius, radius, 1e-8);
  EXPECT_LT(brep::largest_kink(box.design.brep), 1e-6);
  EXPECT_LT(box.design.brep.gap, 1e-7);
}

TEST(Cad, ADraftOfOneDegreeIsKept) {
  const Recovered plug(Shape{"", [](const Vec3& p) {
                               return primitives::square_cut(
                                   round_z(p, 0.6 + p.z() * std::tan(radians(1))),
                                   primitives::slab(p.z(), -0.2, 0.2));
                             }});
  plug.expect_solid(3, 0);
  EXPECT_NEAR(std::abs(plug.faces(Kind::kCone).at(0).angle), radians(1), radians(0.05));
}

TEST(Cad, ALongTubeIsFourFacesWhoseMeshLiesOnThem) {
  const Recovered tube(Shape{"",
                             [](const Vec3& p) {
                               return primitives::square_cut(
                                   std::max(round_z(p, 0.4), -round_z(p, 0.2)),
                                   primitives::slab(p.z(), -0.9, 0.9));
                             }},
                       25000);
  tube.expect_solid(4, 1);
  const Tessellation& faces = tube.design.tessellation;
  double worst = 0;
  for (int t = 0; t < count(faces.patches); ++t) {
    const auto& surface =
        std::get<brep::Primitive>(tube.design.brep.faces[faces.patches[t]].surface);
    worst = std::max(worst,
                     std::abs(surface.distance(point_at(faces.mesh.corners(t), Vec3::Ones() / 3))));
  }
  EXPECT_LT(worst, 2 * kDesignMeshAccuracy);
}

TEST(Cad, TheNarrowTipsOfTeethLieOnOneCylinderAboutTheBore) {
  const Recovered wheel(
      Shape{"",
            [](const Vec3& p) {
              const double turn = std::remainder(std::atan2(p.y(), p.x()), 2 * kPi / 6);
              const Vec2 folded = p.head<2>().norm() * Vec2(std::cos(turn), std::sin(turn));
              const double tooth = std::max(std::abs(folded.y()) - 0.05, round_z(p, 0.9));
              return primitives::square_cut(
                  std::max(std::min(round_z(p, 0.6), tooth), -round_z(p, 0.3)),
                  primitives::slab(p.z(), -0.12, 0.12));
            }},
      40000);
  wheel.expect_solid(27, 1);
  const std::vector<brep::Primitive> rounds = wheel.faces(Kind::kCylinder);
  EXPECT_EQ(
      std::count_if(rounds.begin(), rounds.end(),
                    [](const brep::Primitive& face) { return std::abs(face.radius - 0.9) < 1e-3; }),
      6);
}

TEST(Cad, HolesOnABoltCircleAreExactlySo) {
  const Recovered flange(
      Shape{"",
            [](const Vec3& p) {
              const double turn = std::remainder(std::atan2(p.y(), p.x()), 2 * kPi / 5);
              const Vec2 folded = p.head<2>().norm() * Vec2(std::cos(turn), std::sin(turn));
              return primitives::square_cut(
                  std::max(round_z(p, 0.9), -primitives::disc(folded, {0.6, 0}, 0.12)),
                  primitives::slab(p.z(), -0.1, 0.1));
            }},
      25000);
  flange.expect_solid(8, 5);
  const std::vector<Hole> holes = find_holes(flange.design);
  ASSERT_EQ(holes.size(), 5U);
  std::vector<double> chords;
  for (const Hole& hole : holes) {
    EXPECT_TRUE(hole.through);
    EXPECT_NEAR(hole.depth * flange.cleaned.frame.diameter, 0.2, 3e-4);
    chords.push_back((hole.entry - holes[0].entry).cross(hole.axis).norm());
  }
  std::sort(chords.begin(), chords.end());
  EXPECT_NEAR(chords[1], chords[2], 1e-9);
  EXPECT_NEAR(chords[3] / chords[1], std::numbers::phi, 1e-8);
}

TEST(Cad, EqualBoresThatCrossMeetInEllipses) {
  const Recovered block(Shape{"",
                              [](const Vec3& p) {
                                return std::max({p.cwiseAbs().maxCoeff() - 0.5, -round_z(p, 0.25),
                                                 0.25 - p.tail<2>().norm()});
                              }},
                        40000);
  block.expect_solid(10, 3);
  for (const brep::Edge& edge : block.design.brep.edges)
    EXPECT_FALSE(std::holds_alternative<brep::SplineCurve>(edge.curve));
}

TEST(Cad, APipeSeenFromOneSideGivesItsRadiusAndAxis) {
  const Scan whole = virtual_scan(shape_named("cylinder"), {.points = 20000, .noise = 4e-4});
  const Recovered pipe(
      part_of(whole, [](const Vec3& p) { return p.x() > 0.1 && std::abs(p.z()) < 0.55; }),
      {.holes = Holes::kKeep});
  ASSERT_EQ(pipe.design.brep.faces.size(), 1U);
  EXPECT_LT(pipe.design.notes[0].deviation.max,
            deviation(pipe.cleaned.points, pipe.solid.mesh).max + kUsualTolerance);
  EXPECT_EQ(pipe.design.brep.open_shells.size(), 1U);
  const brep::Primitive side = pipe.faces(Kind::kCylinder).at(0);
  EXPECT_NEAR(side.radius, 0.5, 3e-4);
  EXPECT_LT(side.axis.head<2>().norm(), 3e-4);
}

TEST(Cad, ADentIsASplineAmongPlanes) {
  const Recovered block(
      Shape{"",
            [](const Vec3& p) {
              const double bump =
                  0.08 * std::exp(-square(p.x() / 0.16) - square((p.y() - p.x() * p.x()) / 0.1));
              return std::max(p.head<2>().cwiseAbs().maxCoeff() - 0.6,
                              primitives::slab(p.z(), -0.3, 0.3 - bump));
            }},
      30000);
  block.expect_solid(count(block.design.brep.faces), 0);
  EXPECT_EQ(block.design.all_splines, AllSplines::kNo);
  EXPECT_EQ(block.faces(Kind::kPlane).size(), 6U);
  EXPECT_GT(block.design.brep.faces.size(), 6U);
  for (const FaceNotes& notes : block.design.notes) EXPECT_LT(notes.deviation.max, kUsualTolerance);
}

TEST(Cad, AKnotHasNoPrimitives) {
  const Recovered knot(shape_named("knot"));
  EXPECT_EQ(knot.design.all_splines, AllSplines::kFreeForm);
  EXPECT_EQ(topology(knot.design.tessellation.mesh), (Topology{true, 1, 0, 1}));
}

TEST(Cad, TheCheckFindsEachKindOfDamage) {
  const brep::Brep sound = Recovered(shape_named("cube"), 6000).design.brep;
  const auto breaks = [&](brep::Flaw::Rule rule, const auto& damage) {
    brep::Brep damaged = sound;
    damage(damaged);
    const std::vector<brep::Flaw> flaws = brep::check(damaged, 1e-4).flaws;
    return std::any_of(flaws.begin(), flaws.end(),
                       [&](const brep::Flaw& flaw) { return flaw.rule == rule; });
  };
  using enum brep::Flaw::Rule;
  EXPECT_TRUE(brep::check(sound, 1e-9).flaws.empty());
  EXPECT_TRUE(breaks(kEdgeOnFace, [](brep::Brep& b) { b.vertices[0].x() += 1e-3; }));
  EXPECT_TRUE(breaks(kEdgeUsedOnceEachWay, [](brep::Brep& b) { b.faces[0].loops[0].pop_back(); }));
  EXPECT_TRUE(breaks(kLoopCloses, [](brep::Brep& b) {
    std::swap(b.faces[0].loops[0][0], b.faces[0].loops[0][1]);
  }));
  EXPECT_TRUE(breaks(kLoopsNest, [](brep::Brep& b) {
    std::get<brep::Primitive>(b.faces[0].surface).sense *= -1;
  }));
}

TEST(Cad, ARecordGivesTheSameSolidAndADamagedOneIsRefusedOrSound) {
  const Design design = Recovered(shape_named("cylinder"), 6000).design;
  const SurfaceRecord record = record_design(design);
  const Design restored = restore_design(record);
  EXPECT_EQ(record_design(restored).integers, record.integers);
  EXPECT_NEAR(volume(restored.tessellation.mesh), volume(design.tessellation.mesh),
              kDesignMeshAccuracy * area(design.tessellation.mesh));
  Random random(1);
  int refused = 0;
  for (int trial = 0; trial < 200; ++trial) {
    SurfaceRecord damaged = record;
    std::vector<int>& structure = damaged.integers["structure"];
    std::vector<double>& geometry = damaged.reals["geometry"];
    if (trial % 2 == 0) structure[random.below(count(structure))] = random.below(9) - 1;
    if (trial % 2 == 1) geometry[random.below(count(geometry))] = 3 * random.gaussian();
    try {
      EXPECT_EQ(restore_design(damaged).brep.faces.size(), 3U);
    } catch (const InputError&) {
      ++refused;
    }
  }
  EXPECT_GT(refused, 100);
}

}  // namespace
}  // namespace alphasolid
