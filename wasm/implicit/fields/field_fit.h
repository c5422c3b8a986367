#pragma once

#include <memory>
#include <vector>

#include "field/channel.h"
#include "implicit/fields/cell_field.h"

namespace alphasolid {

/// Fits one field's Hermite data by least squares, with a thin plate's stiffness to smooth noise
/// and to bridge gaps. It remembers the last fit, and after a refinement only works where that was.
class FieldFit {
 public:
  /// `spacing` is that of the channel's sites.
  FieldFit(Channel channel, double spacing) : channel_(std::move(channel)), spacing_(spacing) {}

  /// Fits on these tetrahedra, which are the last ones or a refinement of them. `everywhere` is for
  /// sites that have moved.
  void update(const std::shared_ptr<const Tetrahedra>& tetrahedra, const SiteBins& bins,
              bool everywhere);

  struct Needs {
    bool refit = false;
    bool split = false;
  };
  /// Looks for cells that miss `aim` times the tolerance by more than noise. Where stiffness is the
  /// cause it is eased, for a refit. Where size is, the cell's `badness` goes above one.
  Needs judge(const SiteBins& bins, double aim, std::vector<double>& badness);

  const std::shared_ptr<const CellField>& field() const { return field_; }

 private:
  HermiteData first_guess(const Tetrahedra& tetrahedra);
  HermiteData carry_over(const Tetrahedra& tetrahedra);
  double pooled_in(const Tetrahedra& tetrahedra, int cell) const;
  bool has_values_to_split(const SiteBins& bins, int cell) const;

  Channel channel_;
  double spacing_;
  std::shared_ptr<const CellField> field_;
  /// For each vertex: how many sites the stiffness averages the noise over.
  std::vector<double> pooled_;
  Flags eased_;  // For each vertex, since the last update.
};

}  // namespace alphasolid
