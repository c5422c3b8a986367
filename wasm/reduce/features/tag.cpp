#include "reduce/features/tag.h"

#include <Eigen/Cholesky>
#include <algorithm>

#include "geometry/disjoint_sets.h"
#include "geometry/half_edge/sectors.h"
#include "geometry/parallel.h"
#include "geometry/points/local_fit.h"
#include "reduce/features/crease_evidence.h"

namespace alphasolid {
namespace {

/// Angles between the two sides of an edge: below which it is smooth, from which it is a crease,
/// and from which it is one even when it stands alone.
constexpr double kSmoothAngle = radians(14);
constexpr double kClearCrease = radians(27);
constexpr double kLoneCrease = radians(60);
/// The same for a chain that joins two corners, and in diameters the lengths that make up for it.
constexpr double kJoinedCrease = radians(40);
constexpr double kLongLooseCrease = 0.2;
constexpr double kLongJoinedCrease = 0.08;
/// No smooth patches fit in the hull over an edge that bends more.
constexpr double kAlwaysSharp = radians(105);
constexpr double kStraightOn = radians(40);

constexpr int kSideTargets = 14;
constexpr int kMostSideFaces = 8;
/// Against a target's weight of one, in a face of size one.
constexpr double kCurvatureRidge = 1e-3;
constexpr double kSlopeRidge = 1e-2;

/// What a quadric leaves of a roof of slope one, over a disc of radius one.
constexpr double kRoofResidual = 0.07;
constexpr double kFilletReach = 2;   // In tolerances.
constexpr double kRidgeShare = 0.5;  // Of an edge's bend, that the roof has to explain.
/// A ridge that bends this much is a crease, whatever the few targets on its sides suggest.
constexpr double kSteepRidge = radians(70);

/// Means of `two_sheet_ratio`: for a chain alone, for a network, and for a loose end of one.
constexpr double kSureCrease = 0.65, kLikelyCrease = 0.75, kPossibleCrease = 0.95;
constexpr double kPriorLength = 0.03;  // In diameters.

/// The targets of the face, and of its neighbours across smooth edges if it has too few.
std::vector<Vec3> targets_beside(const FittedMesh& fitted, const HalfEdgeMesh& mesh, FaceId start) {
  std::vector<Vec3> points;
  SmallVector<FaceId> faces = {start};
  for (int i = 0; i < std::min(count(faces), kMostSideFaces) && count(points) < kSideTargets; ++i) {
    for (const Held& held : fitted.held_by(faces[i]))
      points.push_back(fitted.targets()[held.target].point);
    for (int k = 0; k < 3; ++k) {
      const HalfEdgeId h = side_of(faces[i], k);
      if (!mesh.sharp(h) && std::count(faces.begin(), faces.end(), face_of(mesh.twin(h))) == 0)
        faces.push_back(face_of(mesh.twin(h)));
    }
  }
  return points;
}

/// How far the surface turns away from the plane of h's face, at the middle of h, going across it.
/// Positive where it falls away.
double turn_at_edge(const FittedMesh& fitted, const HalfEdgeMesh& mesh, HalfEdgeId h) {
  using Terms = Eigen::Matrix<double, 6, 1>;
  const Vec3 normal = mesh.normal(face_of(h)), along = mesh.along(h);
  const Vec3 inward = normal.cross(along).normalized();
  const double height = inward.dot(mesh.along(next(h)));
  Eigen::Matrix<double, 6, 6> moments = Terms{kSlopeRidge,     kSlopeRidge,     kSlopeRidge,
                                              kCurvatureRidge, kCurvatureRidge, kCurvatureRidge}
                                            .asDiagonal();
  Terms right = Terms::Zero();
  for (const Vec3& point : targets_beside(fitted, mesh, face_of(h))) {
    const Vec3 offset = point - mesh.midpoint(h);
    const double u = inward.dot(offset) / height, v = along.dot(offset) / along.squaredNorm();
    const Terms terms{1, u, v, u * u, u * v, v * v};
    const double weight = 1 / (1 + square(square(u)) + square(square(v)));
    moments += weight * terms * terms.transpose();
    right += weight * normal.dot(offset) * terms;
  }
  return std::atan(moments.llt().solve(right)[1] / height);
}

/// The slope on each side of a roof that would leave a smooth fit as far off as the targets around
/// `centre` are. It looks wide enough that a fillet within the tolerance counts as a roof.
double roof_slope(const FittedMesh& fitted, const Vec3& centre,
                  std::initializer_list<VertexId> ends) {
  SmallVector<FaceId> faces;
  std::vector<std::pair<double, int>> near;
  for (const VertexId end : ends) {
    for (const HalfEdgeId h : fitted.mesh().fan(end)) {
      if (std::count(faces.begin(), faces.end(), face_of(h)) > 0) continue;
      for (const Held& held : fitted.held_by(faces.emplace_back(face_of(h))))
        near.emplace_back((fitted.targets()[held.target].point - centre).norm(), held.target);
    }
  }
  if (count(near) < kSideTargets) return 0;
  std::nth_element(near.begin(), near.begin() + kSideTargets - 1, near.end());
  const int nearest = std::min_element(near.begin(), near.end())->second;
  const double radius =
      std::max(near[kSideTargets - 1].first, kFilletReach * fitted.targets()[nearest].allowance);
  std::vector<Vec3> points;
  for (const auto& [distance, target] : near)
    if (distance <= radius) points.push_back(fitted.targets()[target].point);
  return LocalFit(points).residual() / (kRoofResidual * radius);
}

/// Whether the targets along an edge are too rough for a smooth surface that bends as it does.
bool is_ridged(const FittedMesh& fitted, HalfEdgeId h) {
  const HalfEdgeMesh& mesh = fitted.mesh();
  double slope = 0;
  for (const double t : {0.2, 0.5, 0.8})
    slope += roof_slope(fitted, mesh.point(mesh.from(h)) + t * mesh.along(h),
                        {mesh.from(h), mesh.to(h)}) /
             3;
  return 2 * std::atan(slope) > kRidgeShare * std::abs(mesh.bend(h));
}

/// Whether a smooth surface that turned as much over faces this wide would leave the tolerance. The
/// mesh, which keeps it, then proves a crease, however noisy or rounded the points at it are.
bool is_too_steep_for_its_faces(const FittedMesh& fitted, HalfEdgeId h) {
  constexpr double kLargestSag = 2.5;  // In allowances. A mesh can straddle a sag of two.
  const HalfEdgeMesh& mesh = fitted.mesh();
  const std::array faces = {face_of(h), face_of(mesh.twin(h))};
  return std::all_of(faces.begin(), faces.end(), [&](FaceId f) {
    const double width = area_normal(mesh.corners(f)).norm() / mesh.along(h).norm();
    return !fitted.held_by(f).empty() &&
           width * std::abs(mesh.bend(h)) / 8 >
               kLargestSag * fitted.targets()[fitted.held_by(f)[0].target].allowance;
  });
}

/// For both halves of each edge that is tagged so far: the angle between its sides.
std::vector<double> crease_angles(const FittedMesh& fitted, const HalfEdgeMesh& mesh) {
  std::vector<double> angles(3 * mesh.face_slots());
  const std::vector<HalfEdgeId> edges = mesh.edges();
  parallel_for(
      count(edges),
      [&](int i) {
        const HalfEdgeId h = edges[i];
        if (mesh.on_boundary(h) || !mesh.sharp(h)) return;
        const double bend = mesh.bend(h);
        const double left =
            bend - turn_at_edge(fitted, mesh, h) - turn_at_edge(fitted, mesh, mesh.twin(h));
        const bool proven = std::abs(bend) > kAlwaysSharp || is_too_steep_for_its_faces(fitted, h);
        angles[h] = angles[mesh.twin(h)] = proven                  ? std::abs(bend)
                                           : !is_ridged(fitted, h) ? 0
                                           : std::abs(bend) > kSteepRidge
                                               ? std::abs(bend)
                                               : std::copysign(1.0, bend) * left;
      },
      64);
  return angles;
}

/// Follows each crease on from its loose ends, through edges that are only faintly sharp.
void extend_creases(HalfEdgeMesh& mesh, const std::vector<double>& angles) {
  // Where the samples keep away from a crease for a stretch, only the mesh's bend shows it.
  const auto sharpness = [&](HalfEdgeId h) {
    return std::abs(mesh.bend(h)) > kSteepRidge ? std::abs(mesh.bend(h)) : angles[h];
  };
  for (VertexId v : mesh.vertices()) {
    while (!mesh.on_boundary(v) && mesh.sharp_edges_at(v) == 1) {
      const SmallVector<HalfEdgeId> fan = mesh.fan(v);
      const HalfEdgeId last =
          *std::find_if(fan.begin(), fan.end(), [&](HalfEdgeId h) { return mesh.sharp(h); });
      HalfEdgeId best;
      for (const HalfEdgeId h : fan)
        if (sharpness(h) > (best.valid() ? sharpness(best) : kSmoothAngle) &&
            mesh.bend(h) * mesh.bend(last) > 0 &&
            angle_between(mesh.along(h), -mesh.along(last)) < kStraightOn)
          best = h;
      if (!best.valid()) break;
      mesh.set_sharp(best, true);
      v = mesh.to(best);
    }
  }
}

/// Sharp edges that follow each other, from one corner or dart to the next.
struct Chain {
  std::vector<HalfEdgeId> edges;
  bool loose = false;  // Whether it ends at a dart, or closes on itself.
};

Chain chain_through(const HalfEdgeMesh& mesh, HalfEdgeId start) {
  Chain chain{{start}};
  for (HalfEdgeId h : {start, mesh.twin(start)}) {
    while (mesh.sharp_edges_at(mesh.to(h)) == 2) {
      const SmallVector<HalfEdgeId> fan = mesh.fan(mesh.to(h));
      h = *std::find_if(fan.begin(), fan.end(),
                        [&](HalfEdgeId on) { return mesh.sharp(on) && on != mesh.twin(h); });
      if (h == start) return {chain.edges, true};
      chain.edges.push_back(h);
    }
    chain.loose = chain.loose || mesh.sharp_edges_at(mesh.to(h)) == 1;
  }
  return chain;
}

/// A bumpy surface has short shallow ridges everywhere. A crease is steep, or else it runs on.
bool is_crease(const HalfEdgeMesh& mesh, const Chain& chain, const std::vector<double>& angles) {
  double length = 0, turn = 0;
  for (const HalfEdgeId h : chain.edges) {
    if (std::abs(mesh.bend(h)) > kSteepRidge) return true;
    length += mesh.along(h).norm();
    turn += mesh.along(h).norm() * angles[h];
  }
  return chain.loose ? turn > kLoneCrease * length || length > kLongLooseCrease
                     : turn > kJoinedCrease * length || length > kLongJoinedCrease;
}

/// A figure's mesh has steep edges on every bump, so there a crease needs two sheets. True
/// edges hang together, and the clear ones vouch for the short and the shallow between them.
void drop_unproven_creases(const FittedMesh& fitted, HalfEdgeMesh& mesh) {
  std::vector<HalfEdgeId> creases = mesh.edges();
  std::erase_if(creases, [&](HalfEdgeId h) { return mesh.on_boundary(h) || !mesh.sharp(h); });
  std::vector<double> ratios(3 * mesh.face_slots());
  parallel_for(
      count(creases),
      [&](int i) {
        ratios[creases[i]] = ratios[mesh.twin(creases[i])] = two_sheet_ratio(fitted, creases[i]);
      },
      16);
  struct Mean {
    double sum = 0, length = 0;
    void add(double ratio, double weight) { sum += weight * ratio, length += weight; }
    /// A short crease needs clearer evidence, since chance alone makes some.
    bool is_below(double limit) const {
      return sum + kPriorLength * kNoEvidence < limit * (length + kPriorLength);
    }
  };
  DisjointSets networks(mesh.vertex_slots());
  for (const HalfEdgeId h : creases) networks.unite(mesh.from(h), mesh.to(h));
  std::vector<Mean> network_means(mesh.vertex_slots());
  for (const HalfEdgeId h : creases)
    network_means[networks.find(mesh.from(h))].add(ratios[h], mesh.along(h).norm());

  for (bool dropped = true; dropped;) {
    dropped = false;
    for (const HalfEdgeId h : creases) {
      if (!mesh.sharp(h)) continue;
      const Chain chain = chain_through(mesh, h);
      Mean own;
      for (const HalfEdgeId edge : chain.edges) own.add(ratios[edge], mesh.along(edge).norm());
      const bool vouched = network_means[networks.find(mesh.from(h))].is_below(kLikelyCrease);
      if (own.is_below(kSureCrease) || (vouched && (!chain.loose || own.is_below(kPossibleCrease))))
        continue;
      for (const HalfEdgeId edge : chain.edges) mesh.set_sharp(edge, false);
      dropped = true;
    }
  }
}

void tag_edges(const FittedMesh& fitted, const std::vector<VertexId>& tips, HalfEdgeMesh& mesh) {
  std::vector<HalfEdgeId> inner = mesh.edges();
  std::erase_if(inner, [&](HalfEdgeId h) { return mesh.on_boundary(h); });
  for (const HalfEdgeId h : inner) mesh.set_sharp(h, std::abs(mesh.bend(h)) > kSmoothAngle);
  // The second look has more targets, from across the edges that the first found smooth.
  std::vector<double> angles;
  for (const double least : {kSmoothAngle, kClearCrease}) {
    angles = crease_angles(fitted, mesh);
    for (const HalfEdgeId h : inner)
      mesh.set_sharp(h, angles[h] > least && std::abs(mesh.bend(h)) > 0.8 * least);
  }
  extend_creases(mesh, angles);
  for (const VertexId tip : tips)
    for (const HalfEdgeId h : mesh.fan(tip))
      mesh.set_sharp(h, std::abs(mesh.bend(h)) > kAlwaysSharp);
  for (bool dropped = true; dropped;) {
    dropped = false;
    for (const HalfEdgeId h : inner) {
      if (!mesh.sharp(h)) continue;
      const Chain chain = chain_through(mesh, h);
      if (is_crease(mesh, chain, angles)) continue;
      for (const HalfEdgeId edge : chain.edges) mesh.set_sharp(edge, false);
      dropped = true;
    }
  }
}

}  // namespace

TaggedMesh tag_features(const FittedMesh& fitted, const std::vector<VertexId>& tips,
                        bool prove_each, std::optional<double> crease_angle) {
  HalfEdgeMesh mesh = fitted.mesh();
  if (crease_angle) {
    for (const HalfEdgeId h : mesh.edges())
      if (!mesh.on_boundary(h)) mesh.set_sharp(h, std::abs(mesh.bend(h)) > *crease_angle);
  } else {
    tag_edges(fitted, tips, mesh);
    if (prove_each) drop_unproven_creases(fitted, mesh);
  }
  TaggedMesh tagged{.mesh = mesh.compact(), .sharp_edges = mesh.compact_sharp_edges()};
  for (const VertexId v : mesh.vertices()) {
    const bool tip = std::count(tips.begin(), tips.end(), v) > 0;
    tagged.kinds.push_back(tip ? VertexKind::kSingular
                               : static_cast<VertexKind>(std::min(mesh.sharp_edges_at(v), 3)));
  }
  const Sectors sectors(mesh);
  for (const FaceId f : mesh.faces()) {
    auto& normals = tagged.normals.emplace_back();
    for (int k = 0; k < 3; ++k)
      normals[k] = mean_normal(mesh, sectors.corners(sectors.of(side_of(f, k))));
  }
  return tagged;
}

}  // namespace alphasolid
