#include "scan/noise/local_noise.h"

#include <algorithm>
#include <optional>

#include "geometry/numerics/statistics.h"
#include "geometry/parallel.h"
#include "geometry/points/local_fit.h"
#include "scan/noise/openness.h"

namespace alphasolid {
namespace {

constexpr int kMostProbes = 3000;
constexpr int kPointsPerProbe = 12;
constexpr int kCorePoints = 16;
constexpr int kRounds = 6;
/// In deviations. A ball of this radius shows most of the noise, and a wider one may take in the
/// far side of a thin part.
constexpr double kRadiusToMeasure = 3.5;
constexpr double kProbeGrowth = 1.4;
constexpr double kWidestLocalProbe = 0.06;  // In diameters.

/// An edge is a curve, and spoils some of the probes of a region. Noise spoils them all.
constexpr int kRegionProbes = 16;
constexpr double kCalmRegionShare = 0.25, kRegionMargin = 1.5;
/// Too low a figure does more harm than too high a one, so a region's reaches over its border.
constexpr int kBorderProbes = 8;
/// It also spreads from there through probes that are nearly as thick themselves.
constexpr int kSpreadSteps = 3;
constexpr double kSpreadMargin = 1.5;

/// Less noise than this, in spacings and in the scan's overall noise, is the error of measuring.
constexpr double kLeastPerSpacing = 0.12, kLeastPerOverall = 1.5;
/// In spacings. Where an object was scanned this precisely, slight roughness is its own fine shape.
constexpr double kPreciseScan = 0.05, kLeastIfPrecise = 0.25;
/// Roughness in under this share of the probes is more likely a fin or a tip than a patch of noise.
constexpr double kLeastRoughProbes = 0.02, kRoughShareIfPrecise = 0.05;

/// Two layers leave this share of one fit's residual at most. Noise that is split leaves 0.5 to
/// 0.6.
constexpr double kTwoLayers = 0.4;
constexpr int kFewestInLayer = 8;
constexpr double kMostBetween = 0.1;  // The share of the points that may lie midway.
/// Among edges and fine detail some small facet is calm: by these shares of the cloud's thickness
/// and of its own radius. In noise none is.
constexpr int kFlatFacetPoints = 8, kCurvedFacetPoints = 14, kFacets = 5;
constexpr double kFlatFacet = 0.2, kCurvedFacet = 0.38, kFacetPerRadius = 0.06;
/// Width over length, below which a neighbourhood is a rod, whose girth is no noise.
constexpr double kRodAspect = 0.45;
/// Shares of the rays that escape: from a side that is outside, and by leaks from one that is not.
constexpr double kOpenSide = 0.3, kLeaks = 0.1;
/// Views that are out of register cross each other. Layers that keep their distance within this
/// ratio over a region are a wall.
constexpr double kEvenWall = 0.8;

constexpr double kDoubledShare = 0.2, kWideLayers = 0.85;

/// Depth in steps has at least this many levels, each with this many points on average.
constexpr int kFewestLevels = 12, kPointsPerLevel = 20;
constexpr int kLevelsAround = 4;
constexpr double kNoisePerStep = 0.4;

struct Probe {
  Vec3 centre;
  double spacing;
  double radius;
  double measured_radius = 0;
  Vec3 axis;
  double thickness = 0;  // Of the cloud, as a standard deviation.
  /// That of one layer, where there are two.
  std::optional<double> layer_thickness;
  std::optional<bool> one_side_open;
};

/// The residual of two fits, to the points over `middle` and to those under it.
std::optional<double> layer_thickness(std::span<const Vec3> points, const LocalFit& middle) {
  std::array<std::vector<Vec3>, 2> layers;
  int between = 0;
  for (const Vec3& point : points) {
    const double height = middle.height_over(point);
    layers[height > 0 ? 1 : 0].push_back(point);
    between += std::abs(height) < middle.residual() / 4;
  }
  if (std::min(count(layers[0]), count(layers[1])) < kFewestInLayer ||
      between > kMostBetween * count(points))
    return std::nullopt;
  const double thickness =
      std::hypot(LocalFit(layers[0]).residual(), LocalFit(layers[1]).residual()) / std::sqrt(2);
  return thickness < kTwoLayers * middle.residual() ? std::optional(thickness) : std::nullopt;
}

struct Facet {
  Vec3 centre, normal;
  double radius, residual;
  double sag;  // How far its own points may be from its plane.
};

/// The few points at a place, if they lie on a plane, or on a tight curve, far more closely than a
/// cloud of this thickness would.
std::optional<Facet> calm_facet(const Vec3& place, double thickness, Neighbourhood& around) {
  for (const int size : {kFlatFacetPoints, kCurvedFacetPoints}) {
    const double radius = around.gather_patch(place, size);
    // Any two scan lines lie in a plane.
    if (count(around.found()) > size) continue;
    const Spread spread = spread_of(around.points());
    const bool flat = size == kFlatFacetPoints;
    const double residual = flat ? spread.deviations[0] : LocalFit(around.points()).residual();
    if (residual <=
        std::min((flat ? kFlatFacet : kCurvedFacet) * thickness, kFacetPerRadius * radius))
      return Facet{spread.centre, spread.axes.col(0), radius, residual, 3 * spread.deviations[0]};
  }
  return std::nullopt;
}

/// Takes a narrow core through the cloud. Shape cancels in it, and only thickness is left.
void measure(Probe& probe, double least_noise, std::span<const Vec3> points,
             Neighbourhood& around) {
  probe.measured_radius = probe.radius;
  around.gather_within(probe.centre, probe.radius);
  const LocalFit fit(around.points());
  const Spread spread = spread_of(around.points());
  probe.axis = spread.axes.col(0);

  std::vector<std::pair<double, int>> by_offset;
  for (const auto& [squared, i] : around.found())
    by_offset.emplace_back(squared - square(probe.axis.dot(points[i] - probe.centre)), i);
  const int members = std::min(kCorePoints, count(by_offset));
  std::partial_sort(by_offset.begin(), by_offset.begin() + members, by_offset.end());
  double sum = 0, squares = 0;
  for (int k = 0; k < members; ++k) {
    const double height = fit.height_over(points[by_offset[k].second]);
    sum += height;
    squares += square(height);
  }
  const double core = std::sqrt(std::max(squares - square(sum) / members, 0.0) / (members - 1));
  const bool rod = spread.deviations[1] < kRodAspect * spread.deviations[2];
  probe.thickness = rod ? 0 : std::min(core, fit.residual());
  probe.layer_thickness.reset();
  if (probe.thickness <= least_noise) return;
  probe.layer_thickness = layer_thickness(around.points(), fit);
  const std::vector<Vec3> ball = around.points();
  for (int k = 0; k < kFacets && !probe.layer_thickness; ++k) {
    const std::optional<Facet> facet =
        calm_facet(points[by_offset[k * members / kFacets].second], probe.thickness, around);
    if (!facet) continue;
    const auto lies_over = [&](const Vec3& point) {
      const double height = facet->normal.dot(point - facet->centre);
      return std::abs(height) > std::max(probe.thickness, facet->sag) &&
             (point - facet->centre).squaredNorm() - square(height) < square(0.7 * facet->radius);
    };
    if (std::any_of(ball.begin(), ball.end(), lies_over)) {
      probe.layer_thickness = facet->residual;
    } else {
      probe.thickness = facet->residual;
    }
  }
}

class NoiseSurvey {
 public:
  NoiseSurvey(std::span<const Vec3> points, const PointTree& tree, const Roughness& overall,
              bool precise)
      : points_(points), tree_(tree), overall_(overall), precise_(precise) {
    const int stride = std::max(kPointsPerProbe, count(points) / kMostProbes);
    for (int i = 0; i < count(points); i += stride) places_.push_back(points[i]);
    probes_.resize(places_.size());
    regions_.resize(places_.size());
    const PointTree place_tree(places_);
    parallel_ranges(count(places_), 64, [&](int begin, int end) {
      Neighbourhood around(points, tree);
      for (int i = begin; i < end; ++i) {
        const double radius = 1.0001 * around.gather_patch(places_[i], 2 * kCorePoints);
        probes_[i] = {places_[i], spacing_in_disc(radius, 2 * kCorePoints), radius};
        place_tree.nearest(places_[i], kRegionProbes, regions_[i]);
      }
    });
  }

  const std::vector<Vec3>& places() const { return places_; }

  /// The probes grow until they are wide enough for the noise that they show.
  std::vector<double> run() {
    std::vector<double> own, noise;
    bool grown = true;
    for (int round = 0; round < kRounds && grown; ++round) {
      parallel_ranges(count(probes_), 64, [&](int begin, int end) {
        Neighbourhood around(points_, tree_);
        for (int i = begin; i < end; ++i)
          if (probes_[i].radius > probes_[i].measured_radius)
            measure(probes_[i], least_noise(probes_[i]), points_, around);
      });
      own = own_noise();
      noise = regional_noise(own);
      grown = false;
      for (int i = 0; i < count(probes_); ++i) {
        double& radius = probes_[i].radius;
        if (kRadiusToMeasure * std::min(noise[i], probes_[i].thickness) < radius ||
            radius > kWidestLocalProbe)
          continue;
        radius *= kProbeGrowth;
        grown = true;
      }
    }
    const auto rough = std::count_if(noise.begin(), noise.end(),
                                     [&](double value) { return value > overall_.noise; });
    if (static_cast<double>(rough) <
        (precise_ ? kRoughShareIfPrecise : kLeastRoughProbes) * count(noise))
      noise.assign(noise.size(), overall_.noise);
    const double drift = misregistration(own);
    for (double& value : noise) value = std::max(value, drift);
    return spread(std::move(noise), own);
  }

 private:
  double least_noise(const Probe& probe) const {
    return std::max(kLeastPerSpacing * probe.spacing, kLeastPerOverall * overall_.noise);
  }

  /// Layers are a sign of their own, but mere roughness has to be greater on a precise scan.
  double least_roughness(const Probe& probe) const {
    return std::max(least_noise(probe), precise_ ? kLeastIfPrecise * probe.spacing : 0);
  }

  /// A wall has the outside on both sides and a slot on neither. A doubled layer has it on one.
  bool is_wall(int i) {
    Probe& probe = probes_[i];
    std::vector<double> gaps;
    for (const Neighbour& other : regions_[i])
      if (probes_[other.index].layer_thickness) gaps.push_back(probes_[other.index].thickness);
    if (4 * count(gaps) > 3 * kRegionProbes &&
        quantile(gaps, 0.2) > kEvenWall * quantile(gaps, 0.8))
      return true;
    if (!probe.one_side_open) {
      if (!openness_) openness_.emplace(points_, overall_.spacing);
      const Vec3 out = 2 * probe.thickness * probe.axis;
      const double front = openness_->towards(probe.centre + out, probe.axis),
                   back = openness_->towards(probe.centre - out, -probe.axis);
      probe.one_side_open = std::max(front, back) > kOpenSide && std::min(front, back) < kLeaks;
    }
    return !*probe.one_side_open;
  }

  std::vector<double> own_noise() {
    std::vector<double> own(probes_.size());
    for (int i = 0; i < count(own); ++i) {
      const Probe& probe = probes_[i];
      const bool wall = probe.layer_thickness && probe.thickness > least_noise(probe) && is_wall(i);
      own[i] = wall ? *probe.layer_thickness : probe.thickness;
    }
    return own;
  }

  std::vector<double> regional_noise(const std::vector<double>& own) const {
    std::vector<double> regional(own.size()), values;
    for (int i = 0; i < count(own); ++i) {
      values.clear();
      for (const Neighbour& other : regions_[i]) values.push_back(own[other.index]);
      const double found =
          std::min(median(values), kRegionMargin * quantile(values, kCalmRegionShare));
      regional[i] = found > least_roughness(probes_[i]) ? found : overall_.noise;
    }
    return regional;
  }

  /// Views that are out of register are so everywhere, also where only one of them has points, or
  /// where they are too far apart for a probe to hold both.
  double misregistration(const std::vector<double>& own) const {
    std::vector<double> doubled;
    for (int i = 0; i < count(own); ++i)
      if (probes_[i].layer_thickness &&
          own[i] > std::max(*probes_[i].layer_thickness, least_noise(probes_[i])))
        doubled.push_back(own[i]);
    return count(doubled) > kDoubledShare * count(own) ? quantile(doubled, kWideLayers) : 0;
  }

  std::vector<double> spread(std::vector<double> regional, const std::vector<double>& own) const {
    std::vector<double> noise(own.size());
    for (int step = 0; step < kSpreadSteps; ++step) {
      const std::vector<double> before = regional;
      for (int i = 0; i < count(own); ++i)
        for (int k = 1; k < kBorderProbes && own[i] > least_noise(probes_[i]); ++k)
          regional[i] =
              std::max(regional[i], std::min(before[regions_[i][k].index], kSpreadMargin * own[i]));
    }
    for (int i = 0; i < count(own); ++i)
      for (int k = 0; k < kBorderProbes; ++k)
        noise[i] = std::max(noise[i], regional[regions_[i][k].index]);
    return noise;
  }

  std::span<const Vec3> points_;
  const PointTree& tree_;
  Roughness overall_;
  bool precise_;
  std::vector<Vec3> places_;
  std::vector<Probe> probes_;
  std::vector<std::vector<Neighbour>> regions_;
  std::optional<Openness> openness_;
};

/// One view's terraces are each perfectly flat, so only the list of all depths shows them.
void add_depth_steps(std::span<const Vec3> points, std::span<const Vec3> places,
                     std::vector<double>& noise) {
  std::vector<double> levels;
  levels.reserve(points.size());
  for (const Vec3& point : points) levels.push_back(point.z());
  std::sort(levels.begin(), levels.end());
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  if (count(levels) < kFewestLevels || kPointsPerLevel * count(levels) > count(points)) return;
  for (int i = 0; i < count(places); ++i) {
    const auto level = std::lower_bound(levels.begin(), levels.end(), places[i].z());
    const int at = static_cast<int>(level - levels.begin());
    std::vector<double> steps;
    for (int k = std::max(at - kLevelsAround, 0);
         k < std::min(at + kLevelsAround, count(levels) - 1); ++k)
      steps.push_back(levels[k + 1] - levels[k]);
    noise[i] = std::max(noise[i], kNoisePerStep * median(steps));
  }
}

}  // namespace

NoiseField measure_local_noise(std::span<const Vec3> points, const PointTree& tree,
                               const Roughness& overall, bool stepped) {
  if (count(points) < 4 * kRegionProbes * kPointsPerProbe) return NoiseField(overall.noise);
  const bool precise = !stepped && overall.noise < kPreciseScan * overall.spacing;
  NoiseSurvey survey(points, tree, overall, precise);
  std::vector<double> noise = survey.run();
  if (stepped) add_depth_steps(points, survey.places(), noise);
  return {survey.places(), std::move(noise)};
}

}  // namespace alphasolid
