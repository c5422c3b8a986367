#include "field/channel.h"

#include <algorithm>

#include "field/field_noise.h"
#include "geometry/parallel.h"

namespace alphasolid {

FieldSites::FieldSites(const TriangleTree& mesh, const CleanScan& scan) {
  // About the number of vertices that a coloured mesh can have and still be handled with ease.
  constexpr int kMostSites = 250'000;
  const int total = std::min(count(scan.points), kMostSites);
  for (int site = 0; site < total; ++site) {
    const auto point = static_cast<int>(std::int64_t{site} * count(scan.points) / total);
    places.push_back(scan.points[point]);
    sources.push_back(scan.sources[point]);
  }
  places = project(places, mesh);
  spacing = scan.spacing * std::sqrt(1.0 * count(scan.points) / total);
}

std::vector<Vec3> project(std::span<const Vec3> points, const TriangleTree& mesh) {
  constexpr int kGrain = 1024;
  std::vector<Vec3> places(points.size());
  parallel_ranges(count(points), kGrain, [&](int begin, int end) {
    Foot foot;
    for (int p = begin; p < end; ++p) {
      foot = mesh.nearest(points[p], foot.triangle);
      places[p] = foot.point;
    }
  });
  return places;
}

FieldRange range_of(const Field& field, const CleanScan& scan) {
  Eigen::AlignedBox1d range;
  for (const int source : scan.sources)
    if (!std::isnan(field.values[source]))
      range.extend(Eigen::Matrix<double, 1, 1>(field.values[source]));
  return range.isEmpty() ? FieldRange{} : FieldRange{range.min()[0], range.max()[0]};
}

Channel channel_of(const Field& field, const FieldRange& range, const FieldSites& sites,
                   const PointTree& tree, double tolerance) {
  const double span = range.high > range.low ? range.high - range.low : 1;
  Channel channel{.tolerance = tolerance};
  for (const int source : sites.sources)
    channel.values.push_back(static_cast<float>((field.values[source] - range.low) / span));
  channel.noise = field_noise(sites.places, tree, channel.values);
  return channel;
}

double misfit(std::span<const int> sites, std::span<const float> residuals, double aim,
              double noise) {
  double sum = 0, squares = 0, worst = 0, known = 0;
  for (const int site : sites) {
    const double residual = residuals[site];
    if (std::isnan(residual)) continue;
    sum += residual;
    squares += square(residual);
    worst = std::max(worst, std::abs(residual));
    ++known;
  }
  const double reach = kBeyondNoise * noise;
  const bool biased = std::abs(sum) > reach * std::sqrt(known);
  const bool spread = std::sqrt(squares) > noise * std::sqrt(known) + reach;
  return worst > reach + aim || biased || spread ? worst / aim : 0;
}

}  // namespace alphasolid
