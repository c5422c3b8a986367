#include "implicit/fields/field_refinement.h"

#include "implicit/implicit.h"
#include "scan/colour.h"

namespace alphasolid {
namespace {

constexpr int kMostFieldRounds = 60;
/// Of the limit on cells. The rest is kept for the surface, whose tolerance is a promise.
constexpr double kShareOfCells = 0.5;

}  // namespace

bool refines_for(const std::vector<Field>& fields) {
  return count(fields) > (Colours(fields).present() ? count(kColourChannels) : 0);
}

void FieldRefinement::start(const FieldSites& sites) {
  const Colours colours(fields_);
  const PointTree tree(sites.places);
  for (int f = 0; f < count(fields_); ++f)
    if (!colours.includes(fields_[f]))
      fits_.try_emplace(
          f, channel_of(fields_[f], range_of(fields_[f], scan_), sites, tree, tolerance_),
          sites.spacing);
}

bool FieldRefinement::fit_on(const Mesh& mesh, double aim, bool may_split, Refinement& refinement,
                             Progress& progress) {
  if (!refines_for(fields_)) return false;
  const FieldSites sites(TriangleTree(mesh), scan_);
  if (fits_.empty()) start(sites);
  const int vertices_before = count(refinement.tetrahedra().points());
  for (int round = 0;; ++round) {
    const auto tetrahedra = std::make_shared<const Tetrahedra>(refinement.tetrahedra());
    const SiteBins bins(*tetrahedra, sites.places);
    std::vector<double> badness(tetrahedra->size());
    unfinished_ = nullptr;
    bool eased = false;
    for (auto& [index, fit] : fits_) {
      progress.check();
      fit.update(tetrahedra, bins, round == 0);
      const FieldFit::Needs needs = fit.judge(bins, aim, badness);
      if (needs.refit || needs.split) unfinished_ = &fields_[index].name;
      eased = eased || needs.refit;
    }
    if (round == kMostFieldRounds) break;
    const bool split = may_split && !is_full(refinement) && refinement.split(badness, 0);
    if (!split && !eased) break;
  }
  return count(refinement.tetrahedra().points()) > vertices_before;
}

std::map<int, SharedSpline> FieldRefinement::splines() const {
  std::map<int, SharedSpline> all;
  for (const auto& [index, fit] : fits_) all[index] = fit.field();
  return all;
}

bool FieldRefinement::is_full(const Refinement& refinement) {
  return refinement.tetrahedra().size() > kShareOfCells * Refinement::kMostCells;
}

}  // namespace alphasolid
