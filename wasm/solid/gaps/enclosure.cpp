#include "solid/gaps/enclosure.h"

#include <algorithm>
#include <utility>

#include "geometry/numerics/statistics.h"
#include "geometry/parallel.h"
#include "solid/gaps/base_plane.h"

namespace alphasolid {
namespace {

constexpr int kWindingProbes = 25;
/// A cube with one face missing has 0.8, and half a sphere 0.41.
constexpr double kEnclosed = 0.5;
/// A flat part that was scanned where it lay has less, but its whole rim stands on one plane.
constexpr double kEnclosedOverBase = 0.1, kWholeRim = 0.97;
/// A piece with less than this share of the area round a gap is an island in it, and has no say.
constexpr double kIslandShare = 0.1;
constexpr double kLevelSheet = 0.55;

/// Twice the winding number on the faces, at its median: one if they are closed, zero if flat.
double enclosure(const HalfEdgeMesh& mesh, const std::vector<FaceId>& faces) {
  std::vector<std::pair<Vec3, Vec3>> dipoles;
  dipoles.reserve(faces.size());
  for (const FaceId f : faces)
    dipoles.emplace_back(point_at(mesh.corners(f), Vec3::Ones() / 3),
                         area_normal(mesh.corners(f)) / 2);
  std::vector<double> windings(kWindingProbes);
  const auto wind = [&](int k) {
    const auto& [probe, own] = dipoles[(2 * k + 1) * dipoles.size() / (2 * kWindingProbes)];
    const double softening = own.norm();
    for (const auto& [centre, area] : dipoles) {
      const double squared = (centre - probe).squaredNorm() + softening;
      windings[k] += area.dot(centre - probe) / (2 * kPi * squared * std::sqrt(squared));
    }
  };
  parallel_for(kWindingProbes, wind, 1);
  return median(windings);
}

double area_of(const HalfEdgeMesh& mesh, const std::vector<FaceId>& faces) {
  double area = 0;
  for (const FaceId f : faces) area += area_normal(mesh.corners(f)).norm() / 2;
  return area;
}

}  // namespace

Flags gaps_in_bodies(const HalfEdgeMesh& mesh, const std::vector<Gap>& gaps) {
  if (gaps.empty()) return {};
  Flags scanned(mesh.face_slots(), true);
  for (const Gap& gap : gaps)
    for (const FaceId f : gap.faces) scanned[f] = false;
  const std::vector<std::vector<FaceId>> pieces = regions_of(mesh, scanned);
  std::vector<int> piece_of(scanned.size(), -1);
  std::vector<double> areas, enclosures;
  for (int p = 0; p < count(pieces); ++p) {
    for (const FaceId f : pieces[p]) piece_of[f] = p;
    areas.push_back(area_of(mesh, pieces[p]));
    // A cavity's wall winds the other way.
    enclosures.push_back(std::abs(enclosure(mesh, pieces[p])));
  }

  std::vector<std::vector<int>> beside(gaps.size());
  Flags is_body(pieces.size());
  for (int g = 0; g < count(gaps); ++g) {
    std::vector<int>& near = beside[g];
    for (const FaceId f : gaps[g].faces)
      for (int k = 0; k < 3; ++k)
        if (const int p = piece_of[face_of(mesh.twin(side_of(f, k)))]; p >= 0) near.push_back(p);
    std::sort(near.begin(), near.end());
    near.erase(std::unique(near.begin(), near.end()), near.end());
    double total = 0;
    for (const int p : near) total += areas[p];
    std::erase_if(near, [&](int p) { return areas[p] < kIslandShare * total; });

    const std::optional<BasePlane> base = base_plane(mesh, gaps[g]);
    // A hole with a collar, in a sheet that is far larger, is no base.
    const bool stands = base && base->share > kWholeRim && count(near) == 1 &&
                        area_of(mesh, gaps[g].faces) > areas[near[0]] / 4;
    for (const int p : near)
      if (enclosures[p] > (stands ? kEnclosedOverBase : kEnclosed)) is_body[p] = true;
  }

  Flags in_body;
  for (const std::vector<int>& near : beside)
    in_body.push_back(std::any_of(near.begin(), near.end(), [&](int p) { return is_body[p]; }));
  return in_body;
}

bool lies_level(const Vec3& mean_normal) { return std::abs(mean_normal.z()) > kLevelSheet; }

Mesh with_sheets_turned(const HalfEdgeMesh& mesh, const std::vector<Vec3>& facing) {
  Flags turned(mesh.face_slots());
  for (const std::vector<FaceId>& piece : regions_of(mesh, Flags(turned.size(), true))) {
    Vec3 normal = Vec3::Zero();
    double agreement = 0;
    bool open = false;
    for (const FaceId f : piece) {
      normal += area_normal(mesh.corners(f)) / 2;
      const int v = mesh.triangle(f)[0];
      if (v < count(facing)) agreement += facing[v].dot(mesh.normal(f));
      for (int k = 0; k < 3; ++k) open = open || mesh.on_boundary(side_of(f, k));
    }
    if (facing.empty() && lies_level(normal / area_of(mesh, piece))) agreement = normal.z();
    for (const FaceId f : piece) turned[f] = open && agreement < 0;
  }
  Mesh result = mesh.compact();
  const std::vector<FaceId> faces = mesh.faces();
  for (int t = 0; t < count(faces); ++t)
    if (turned[faces[t]]) std::swap(result.triangles[t][1], result.triangles[t][2]);
  return result;
}

}  // namespace alphasolid
