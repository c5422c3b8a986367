#include "cad/design_record.h"

#include <algorithm>

#include "brep/brep_record.h"
#include "brep/check.h"
#include "brep/shells.h"
#include "brep/tessellate.h"
#include "surface/record.h"

namespace alphasolid {
namespace {

/// The fields of a face's notes, and of a design, in the order in which they are stored.
template <class Notes>
auto reals_in(Notes& notes) {
  auto& [direction, position, radius, second] = notes.uncertainty;
  return std::array{&direction,           &position,           &radius, &second,
                    &notes.deviation.max, &notes.deviation.rms};
}

template <class Whole>
auto counts_in(Whole& design) {
  auto& [parallel, square, coaxial, tangent, equal, concurrent, bolt_circles] = design.relations;
  return std::array{&parallel, &square,     &coaxial,      &tangent,
                    &equal,    &concurrent, &bolt_circles, &design.tangled_faces};
}

void restore_notes(const SurfaceRecord& record, Design& design) {
  const int faces = count(design.brep.faces);
  design.notes.resize(faces);
  auto real = reals_of(record, "notes", faces * count(reals_in(design.notes[0]))).begin();
  auto integer = integers_of(record, "notes", 2 * faces + count(counts_in(design)) + 1).begin();
  for (FaceNotes& notes : design.notes) {
    for (double* value : reals_in(notes)) *value = *real++;
    notes.deviation.points = *integer++;
    notes.fell_back = *integer++ != 0;
  }
  for (int* value : counts_in(design)) *value = *integer++;
  expect_sound(*integer >= 0 && *integer <= static_cast<int>(AllSplines::kNoScan),
               "its array notes is wrong");
  design.all_splines = static_cast<AllSplines>(*integer);
}

}  // namespace

SurfaceRecord record_design(const Design& design) {
  SurfaceRecord record = brep::record_brep(design.brep);
  std::vector<int>& integers = record.integers["notes"];
  for (const FaceNotes& notes : design.notes) {
    for (const double* value : reals_in(notes)) record.reals["notes"].push_back(*value);
    integers.insert(integers.end(), {notes.deviation.points, notes.fell_back ? 1 : 0});
  }
  for (const int* value : counts_in(design)) integers.push_back(*value);
  integers.push_back(static_cast<int>(design.all_splines));
  return record;
}

Design restore_design(const SurfaceRecord& record) {
  constexpr double kWidestGap = 0.02;  // In diameters.
  Design design{brep::restore_brep(record)};
  restore_notes(record, design);
  // A tangled outline is not damage: the design says itself how many it has.
  const std::vector<brep::Flaw> flaws = brep::check(design.brep, kWidestGap).flaws;
  expect_sound(
      std::all_of(flaws.begin(), flaws.end(),
                  [](const brep::Flaw& flaw) { return flaw.rule >= brep::Flaw::kLoopsDoNotCross; }),
      "its faces do not join up");
  design.tessellation = brep::tessellate(design.brep, kDesignMeshAccuracy);
  expect_sound(!design.tessellation.patches.empty(), "its faces have no area");
  brep::gather_shells(design.tessellation.mesh, design.tessellation.patches, design.brep);
  return design;
}

}  // namespace alphasolid
