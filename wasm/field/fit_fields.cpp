#include "field/fit_fields.h"

#include <algorithm>

#include "field/fit_spline.h"
#include "geometry/parallel.h"
#include "scan/colour.h"

namespace alphasolid {
namespace {

/// A site is in a gap if none of this many round it has a value. Smaller gaps are bridged.
constexpr int kGapNeighbours = 16;

/// Colour's range is all that it could be, so that a grey object's faint tints are not chased.
constexpr FieldRange kColourRange = {0, 255};

/// One where there are values and zero in gaps, or nothing if there is no gap.
std::optional<Channel> coverage_of(std::span<const float> values, const FieldSites& sites,
                                   const PointTree& tree) {
  constexpr double kEitherSide = 0.5;  // The fit need only be on the right side of a half.
  Channel coverage{.values = std::vector<float>(values.size(), 1), .tolerance = kEitherSide};
  const auto is_known = [&](const Neighbour& n) { return !std::isnan(values[n.index]); };
  parallel_for(count(values), [&](int site) {
    if (!std::isnan(values[site])) return;
    std::vector<Neighbour> near;
    tree.nearest(sites.places[site], kGapNeighbours, near);
    if (std::none_of(near.begin(), near.end(), is_known)) coverage.values[site] = 0;
  });
  if (std::count(coverage.values.begin(), coverage.values.end(), 0.0F) == 0) return {};
  return coverage;
}

/// Over every point that has a value, at its foot on the mesh.
void measure_errors(const TriangleTree& mesh, const CleanScan& scan,
                    const std::vector<Field>& fields, std::vector<FieldFunction>& functions,
                    Progress& progress) {
  constexpr int kBlock = 1024;
  struct Errors {
    double worst = 0, squares = 0;
    int checked = 0;
  };
  std::vector blocks(count(scan.points) / kBlock + 1, std::vector<Errors>(fields.size()));
  parallel_ranges(count(scan.points), kBlock, [&](int begin, int end) {
    progress.check();
    const std::vector<Vec3> feet =
        project(std::span(scan.points).subspan(begin, end - begin), mesh);
    const auto fitted = values_at(functions, feet);
    for (int f = 0; f < count(fields); ++f) {
      Errors& errors = blocks[begin / kBlock][f];
      for (int p = begin; p < end; ++p) {
        const double error = fitted[f][p - begin].value - fields[f].values[scan.sources[p]];
        if (std::isnan(error)) continue;
        errors = {std::max(errors.worst, std::abs(error)), errors.squares + square(error),
                  errors.checked + 1};
      }
    }
  });
  for (int f = 0; f < count(fields); ++f) {
    FieldFunction& function = functions[f];
    double squares = 0;
    for (const std::vector<Errors>& block : blocks) {
      function.max_error = std::max(function.max_error, block[f].worst);
      function.checked += block[f].checked;
      squares += block[f].squares;
    }
    function.rms_error = std::sqrt(squares / std::max(function.checked, 1));
  }
}

}  // namespace

std::vector<FieldFunction> fit_fields(const Mesh& mesh, const CleanScan& scan,
                                      const std::vector<Field>& fields, const FieldOptions& options,
                                      Progress& progress) {
  if (fields.empty()) return {};
  progress.report("Fitting fields", 0);
  const TriangleTree triangles(mesh);
  const FieldSites sites(triangles, scan);
  const PointTree tree(sites.places);
  const Colours colours(fields);

  std::vector<FieldFunction> functions;
  functions.reserve(fields.size());
  std::vector<Channel> channels;
  std::vector<SharedSpline*> homes;  // Where each channel's spline goes.
  for (int f = 0; f < count(fields); ++f) {
    const FieldRange range = colours.includes(fields[f]) ? kColourRange : range_of(fields[f], scan);
    Channel channel = channel_of(fields[f], range, sites, tree, options.tolerance);
    std::optional<Channel> coverage = coverage_of(channel.values, sites, tree);
    functions.push_back({.name = fields[f].name,
                         .low = range.low,
                         .high = range.high,
                         .shares = options.owner ? options.owner->own_field(f) : nullptr,
                         .spacing = sites.spacing,
                         .tolerance = channel.tolerance * (range.high - range.low),
                         .noise = channel.noise * (range.high - range.low)});
    if (!functions[f].shares) {
      channels.push_back(std::move(channel));
      homes.push_back(&functions[f].shares);
    }
    if (coverage) {
      channels.push_back(std::move(*coverage));
      homes.push_back(&functions[f].coverage);
    }
  }
  for (int first = 0; first < count(channels); first += kLanes) {
    const int lanes = std::min(kLanes, count(channels) - first);
    const auto spline = std::make_shared<MultilevelSpline>(
        fit_spline(sites.places, std::span(channels).subspan(first, lanes), progress));
    for (int lane = 0; lane < lanes; ++lane)
      *homes[first + lane] = std::make_shared<SplineLane>(spline, lane);
  }
  measure_errors(triangles, scan, fields, functions, progress);
  return functions;
}

}  // namespace alphasolid
