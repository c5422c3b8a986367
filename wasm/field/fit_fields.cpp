#include "field/fit_fields.h"

#include <algorithm>

#include "field/field_noise.h"
#include "field/fit_spline.h"
#include "geometry/parallel.h"
#include "geometry/triangle_tree.h"
#include "scan/colour.h"

namespace alphasolid {
namespace {

/// About the number of vertices that a coloured mesh can have and still be handled with ease.
constexpr int kMostSites = 250'000;
/// A site is in a gap if none of this many round it has a value. Smaller gaps are bridged.
constexpr int kGapNeighbours = 16;

/// Points of the scan, moved onto the mesh.
struct Sites {
  std::vector<Vec3> places;
  std::vector<int> sources;
};

Sites project_sites(const Mesh& mesh, const CleanScan& scan) {
  constexpr int kGrain = 1024;
  const int total = std::min(count(scan.points), kMostSites);
  const TriangleTree tree(mesh);
  Sites sites{std::vector<Vec3>(total), std::vector<int>(total)};
  parallel_ranges(total, kGrain, [&](int begin, int end) {
    Foot foot;
    for (int site = begin; site < end; ++site) {
      const auto point = static_cast<int>(std::int64_t{site} * count(scan.points) / total);
      foot = tree.nearest(scan.points[point], foot.triangle);
      sites.places[site] = foot.point;
      sites.sources[site] = scan.sources[point];
    }
  });
  return sites;
}

/// Colour's range is all that it could be, so that a grey object's faint tints are not chased.
FieldFunction with_range(const Field& field, const Sites& sites, bool is_colour) {
  if (is_colour) return {.name = field.name, .low = 0, .high = 255};
  Eigen::AlignedBox1d range;
  for (const int source : sites.sources)
    if (!std::isnan(field.values[source]))
      range.extend(Eigen::Matrix<double, 1, 1>(field.values[source]));
  if (range.isEmpty()) return {.name = field.name};
  return {.name = field.name, .low = range.min()[0], .high = range.max()[0]};
}

std::vector<float> shares_of(const Field& field, const Sites& sites,
                             const FieldFunction& function) {
  const double span = function.high > function.low ? function.high - function.low : 1;
  std::vector<float> shares;
  shares.reserve(sites.sources.size());
  for (const int source : sites.sources)
    shares.push_back(static_cast<float>((field.values[source] - function.low) / span));
  return shares;
}

/// One where there are values and zero in gaps, or nothing if there is no gap.
std::optional<Channel> coverage_of(std::span<const float> values, const Sites& sites,
                                   const PointTree& tree) {
  constexpr double kEitherSide = 0.5;  // The fit need only be on the right side of a half.
  Channel coverage{.residuals = std::vector<float>(values.size(), 1), .tolerance = kEitherSide};
  const auto is_known = [&](const Neighbour& n) { return !std::isnan(values[n.index]); };
  parallel_for(count(values), [&](int site) {
    if (!std::isnan(values[site])) return;
    std::vector<Neighbour> near;
    tree.nearest(sites.places[site], kGapNeighbours, near);
    if (std::none_of(near.begin(), near.end(), is_known)) coverage.residuals[site] = 0;
  });
  if (std::count(coverage.residuals.begin(), coverage.residuals.end(), 0.0F) == 0) return {};
  return coverage;
}

void note_errors(const Channel& channel, FieldFunction& function) {
  const double span = function.high - function.low;
  double squares = 0;
  for (const float residual : channel.residuals) {
    if (std::isnan(residual)) continue;
    function.max_error = std::max(function.max_error, std::abs(residual) * span);
    squares += square(residual * span);
    ++function.checked;
  }
  function.rms_error = std::sqrt(squares / std::max(function.checked, 1));
  function.tolerance = channel.tolerance * span;
  function.noise = channel.noise * span;
}

}  // namespace

std::vector<FieldFunction> fit_fields(const Mesh& mesh, const CleanScan& scan,
                                      const std::vector<Field>& fields, const FieldOptions& options,
                                      Progress& progress) {
  if (fields.empty()) return {};
  progress.report("Fitting fields", 0);
  const Sites sites = project_sites(mesh, scan);
  const PointTree tree(sites.places);
  const Colours colours(fields);

  std::vector<FieldFunction> functions;
  std::vector<Channel> channels;  // For each field, and then for each coverage.
  for (const Field& field : fields) {
    functions.push_back(with_range(field, sites, colours.includes(field)));
    std::vector<float> shares = shares_of(field, sites, functions.back());
    const double noise = field_noise(sites.places, tree, shares);
    channels.push_back({std::move(shares), options.tolerance, noise});
  }
  std::vector<int> with_gaps;
  for (int f = 0; f < count(fields); ++f) {
    if (auto coverage = coverage_of(channels[f].residuals, sites, tree)) {
      channels.push_back(std::move(*coverage));
      with_gaps.push_back(f);
    }
  }

  std::vector<MultilevelSpline> splines = fit_splines(sites.places, channels, progress);
  for (int f = 0; f < count(fields); ++f) {
    functions[f].shares = std::move(splines[f]);
    functions[f].spacing = scan.spacing * std::sqrt(1.0 * count(scan.points) / count(sites.places));
    note_errors(channels[f], functions[f]);
  }
  for (int k = 0; k < count(with_gaps); ++k)
    functions[with_gaps[k]].coverage = std::move(splines[count(fields) + k]);
  return functions;
}

}  // namespace alphasolid
