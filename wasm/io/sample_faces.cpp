#include "io/sample_faces.h"

#include <algorithm>
#include <span>
#include <utility>

#include "geometry/numerics/random.h"
#include "geometry/triangle.h"
#include "io/column_names.h"

namespace alphasolid {
namespace {

/// Enough to put a point within the default tolerance of every place on a typical part.
constexpr int kFaceSamples = 60'000;
/// A scanned mesh has triangles of about one size, and its vertices are the measurements. A
/// designed one has few or long triangles, which together cover more than this share of its area.
constexpr double kLongShare = 0.02;
/// In sample spacings: a triangle with a longer side is long.
constexpr double kLongSide = 4;

Corners corners_of(const ScanFile& file, const Triangle& face) {
  return {file.scan.points[face[0]], file.scan.points[face[1]], file.scan.points[face[2]]};
}

double area_of(const Corners& corners) { return area_normal(corners).norm() / 2; }

double longest_side(const Corners& at) {
  return std::max({(at[1] - at[0]).norm(), (at[2] - at[1]).norm(), (at[0] - at[2]).norm()});
}

/// A triangle's corners as barycentric coordinates in a face.
using Piece = Corners;

/// Halves the longest side until each piece is owed one point, which spreads them evenly. `owed`
/// carries the fractions from piece to piece.
void scatter(const Corners& face, const Piece& piece, double share, double& owed, Random& random,
             std::vector<Vec3>& weights) {
  if (share <= 1) {
    owed += share;
    if (owed < 1) return;
    owed -= 1;
    const Vec3 inside = (random.in_cube().array() + 2).matrix();
    return weights.push_back(point_at(piece, inside / inside.sum()));
  }
  const auto side = [&](int k) { return point_at(face, piece[(k + 1) % 3] - piece[k]).norm(); };
  const int k = side(0) >= std::max(side(1), side(2)) ? 0 : side(1) >= side(2) ? 1 : 2;
  const Vec3 middle = (piece[k] + piece[(k + 1) % 3]) / 2;
  scatter(face, {piece[k], middle, piece[(k + 2) % 3]}, share / 2, owed, random, weights);
  scatter(face, {middle, piece[(k + 1) % 3], piece[(k + 2) % 3]}, share / 2, owed, random, weights);
}

void copy_view(const Scan& from, const View& view, Scan& to) {
  const auto copy = [&](const auto& items, auto& into) {
    const auto own = std::span(items).subspan(view.begin, view.size());
    into.insert(into.end(), own.begin(), own.end());
  };
  to.views.emplace_back(view).begin = to.points.size();
  copy(from.points, to.points);
  for (int f = 0; f < count(from.fields); ++f) copy(from.fields[f].values, to.fields[f].values);
}

void add_sample(const ScanFile& file, int index, const Vec3& weight, Scan& scan) {
  const Triangle& face = file.faces[index];
  const Decal decal = file.decals.empty() ? Decal() : file.decals[index];
  const Vec3f share = weight.cast<float>();
  scan.points.push_back(point_at(corners_of(file, face), weight));
  for (int f = 0; f < count(scan.fields); ++f) {
    const std::vector<float>& values = file.scan.fields[f].values;
    const Vec3f at_corners(values[face[0]], values[face[1]], values[face[2]]);
    const int channel = decal.texture < 0 ? -1 : colour_channel(scan.fields[f].name);
    const auto& [a, b, c] = decal.places;
    scan.fields[f].values.push_back(
        channel < 0
            ? at_corners.dot(share)
            : file.textures[decal.texture].at(share[0] * a + share[1] * b + share[2] * c)[channel]);
  }
}

}  // namespace

std::optional<Scan> sample_faces(const ScanFile& file) {
  double area = 0, long_area = 0;
  for (const Triangle& face : file.faces) area += area_of(corners_of(file, face));
  if (!std::isnormal(area / kFaceSamples)) return {};
  const double spacing = std::sqrt(area / kFaceSamples);
  for (const Triangle& face : file.faces)
    if (longest_side(corners_of(file, face)) > kLongSide * spacing)
      long_area += area_of(corners_of(file, face));
  if (long_area <= kLongShare * area) return {};

  Scan scan;
  for (const Field& field : file.scan.fields) scan.fields.push_back({field.name, {}});
  Random random(1);
  double owed = 0;
  std::vector<Vec3> weights;
  int face = 0;
  for (const View& view :
       views_or_whole(file.scan)) {  // The faces come in the order of their views.
    copy_view(file.scan, view, scan);
    for (; face < count(file.faces) && std::cmp_less(file.faces[face][0], view.end); ++face) {
      const Corners corners = corners_of(file, file.faces[face]);
      weights.clear();
      scatter(corners, {Vec3::UnitX(), Vec3::UnitY(), Vec3::UnitZ()},
              area_of(corners) / area * kFaceSamples, owed, random, weights);
      for (const Vec3& weight : weights) add_sample(file, face, weight, scan);
      scan.views.back().grid.reset();
    }
    scan.views.back().end = scan.points.size();
  }
  return scan;
}

}  // namespace alphasolid
