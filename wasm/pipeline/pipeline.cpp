#include "pipeline/pipeline.h"

#include "apatch/apatch.h"
#include "cad/cad.h"
#include "cad/face_deviation.h"
#include "field/fit_fields.h"
#include "geometry/error.h"
#include "implicit/implicit.h"
#include "measure/deviation.h"
#include "pipeline/sound_model.h"
#include "reduce/reduce.h"
#include "subdivision/subdivision.h"

namespace alphasolid {

namespace {

StageMesh view_of(const Tessellation& fine, const Frame& frame, double seconds) {
  return {.frame = frame,
          .mesh = &fine.mesh,
          .normals = fine.normals,
          .sharp_edges = fine.sharp_edges,
          .patches = fine.patches,
          .seconds = seconds};
}

}  // namespace

Model restore_model(Method method, const Frame& frame, const SurfaceRecord& record) {
  check_numbers(frame, record);
  Model model{method, frame};
  if (method == Method::kImplicit) model.surface = restore_implicit(record);
  if (method == Method::kSubdivision) model.surface = restore_subdivision(record);
  if (method == Method::kAPatch) model.surface = restore_apatches(record);
  check_surface(*model.surface);
  return model;
}

Pipeline::SolidKey Pipeline::solid_key(const Settings& settings) {
  return {settings.clean, settings.holes, settings.alpha};
}

Pipeline::ReducedKey Pipeline::reduced_key(const Settings& settings) {
  return {solid_key(settings), settings.tolerance, settings.crease_angle};
}

Pipeline::ModelKey Pipeline::model_key(const Settings& settings) const {
  const bool implicit = settings.method == Method::kImplicit;
  return {reduced_key(settings),
          settings.method == Method::kSubdivision ? settings.vertices : std::nullopt,
          implicit ? settings.degree : 0,
          implicit && refines_for(scan_.fields) ? settings.field_tolerance : 0};
}

void Pipeline::remove_points(std::span<const int> indices) {
  Flags removed(scan_.points.size());
  for (const int index : indices) removed.at(index) = 1;
  Scan scan = std::move(scan_);
  erase_points(scan, removed);
  std::string unit = std::move(unit_);
  set_scan(std::move(scan));
  set_unit(std::move(unit));
}

const CleanScan& Pipeline::cleaned(const Settings& settings, Progress& progress) {
  if (opened_)
    throw InputError("A model holds only the surface. Open its scan for the stages before that.");
  return cleaned_.get(settings.clean,
                      [&] { return clean(scan_, {.clean = settings.clean}, progress); });
}

const Solid& Pipeline::solid(const Settings& settings, Progress& progress) {
  const CleanScan& scan = cleaned(settings, progress);
  SolidOptions options{.holes = settings.holes};
  if (settings.alpha) options.alpha = settings.alpha->in_unit(scan.frame);
  return solid_.get(solid_key(settings), [&] { return solid_boundary(scan, options, progress); });
}

const SparseFamily& Pipeline::sparse_family(const Settings& settings, Progress& progress) {
  const CleanScan& scan = cleaned(settings, progress);
  return sparse_family_.get(settings.clean, [&] { return sparse_family_of(scan.samples); });
}

const TaggedMesh& Pipeline::reduced(const Settings& settings, Progress& progress) {
  const CleanScan& scan = cleaned(settings, progress);
  const Solid& dense = solid(settings, progress);
  const ReduceOptions options{settings.tolerance.in_unit(scan.frame), settings.crease_angle};
  return reduced_.get(reduced_key(settings),
                      [&] { return reduce(dense, scan, options, progress); });
}

const Model& Pipeline::model(const Settings& settings, Progress& progress, const Preview& preview) {
  if (opened_ && opened_->design)
    throw InputError("This model holds only the CAD faces. Open its scan for the smooth surface.");
  if (opened_) return *opened_;
  const CleanScan& scan = cleaned(settings, progress);
  const double tolerance = settings.tolerance.in_unit(scan.frame);
  // The stages before run outside the memo, so that its time is the fit's alone.
  const auto fitted_by = [&](const auto& fit) -> const Model& {
    return models(settings.method).get(model_key(settings), [&] {
      return Model{settings.method, scan.frame, fit()};
    });
  };
  if (settings.method == Method::kImplicit) {
    const Solid& dense = solid(settings, progress);
    return fitted_by([&] {
      return fit_implicit(dense, scan, scan_.fields,
                          {tolerance, settings.degree, settings.field_tolerance}, progress);
    });
  }
  const TaggedMesh& coarse = reduced(settings, progress);
  if (settings.method == Method::kSubdivision) {
    const SubdivisionOptions options{tolerance, settings.vertices, preview};
    return fitted_by([&] { return fit_subdivision(coarse, scan, options, progress); });
  }
  return fitted_by([&] { return fit_apatches(coarse, scan, {tolerance}, progress); });
}

const Frame& Pipeline::frame(const Settings& settings, Progress& progress) {
  return opened_ ? opened_->frame : cleaned(settings, progress).frame;
}

double Pipeline::fitted_tolerance(const Settings& settings, Progress& progress) {
  if (opened_ && opened_->saved_tolerance) return *opened_->saved_tolerance;
  return settings.tolerance.in_unit(frame(settings, progress));
}

FittedBrep Pipeline::spline_faces(const Settings& settings, Progress& progress) {
  const Surface& surface = *model(settings, progress).surface;
  const Mesh& fine = surface.tessellation().mesh;
  const double tolerance = fitted_tolerance(settings, progress);
  if (opened_) return fit_brep(surface, fine.vertices, {tolerance, tolerance}, progress);
  const CleanScan& scan = cleaned(settings, progress);
  // Where the surface itself is farther off, as a fit of a given size may be, no face can mend it.
  const double reached = deviation(scan.points, fine).max;
  const double promised = promised_tolerance(scan, tolerance);
  return fit_brep(surface, scan.points,
                  {tolerance, promised, reached <= promised ? promised : reached + tolerance},
                  progress);
}

const Design& Pipeline::design(const Settings& settings, Progress& progress) {
  if (opened_ && opened_->design) return *opened_->design;
  const std::pair key(settings.method, model_key(settings));
  const auto all_splines = [&] { return spline_faces(settings, progress); };
  if (opened_) {
    return design_.get(key, [&] {
      Design splines = spline_design(all_splines(), AllSplines::kNoScan);
      measure_faces(splines, opened_->surface->tessellation().mesh.vertices);
      return splines;
    });
  }
  const CleanScan& scan = cleaned(settings, progress);
  const Solid& dense = solid(settings, progress);
  const CadOptions options{fitted_tolerance(settings, progress), all_splines};
  return design_.get(key, [&] { return recover_design(dense, scan, options, progress); });
}

StageMesh Pipeline::mesh(Stage stage, const Settings& settings, Progress& progress) {
  if (stage == Stage::kCad) {
    const Tessellation& faces = design(settings, progress).tessellation;
    return view_of(faces, frame(settings, progress), design_.seconds());
  }
  if (stage == Stage::kSurface) {
    const Model& fitted = model(settings, progress);
    return view_of(fitted.surface->tessellation(), fitted.frame, models(fitted.method).seconds());
  }
  const Frame& frame = cleaned(settings, progress).frame;
  if (stage == Stage::kReduced) {
    const TaggedMesh& coarse = reduced(settings, progress);
    return {.frame = frame,
            .mesh = &coarse.mesh,
            .sharp_edges = coarse.sharp_edges,
            .seconds = reduced_.seconds()};
  }
  const Solid& dense = solid(settings, progress);
  return {.frame = frame, .mesh = &dense.mesh, .seconds = solid_.seconds()};
}

const StageFields& Pipeline::fields(Stage stage, const Settings& settings, Progress& progress) {
  const StageMesh plain = mesh(stage, settings, progress);
  const FieldsKey key{stage, settings.method, model_key(settings), settings.field_tolerance};
  return fields_.get(key, [&] {
    const Surface* surface =
        stage == Stage::kSurface ? model(settings, progress).surface.get() : nullptr;
    StageFields found{
        .functions = opened_ ? opened_fields_
                             : fit_fields(*plain.mesh, cleaned(settings, progress), scan_.fields,
                                          {settings.field_tolerance, surface}, progress)};
    if (found.functions.empty()) return found;
    const Tessellation* fine = stage == Stage::kCad ? &design(settings, progress).tessellation
                               : surface != nullptr ? &surface->tessellation()
                                                    : nullptr;
    found.painted = fine != nullptr ? paint(*fine, found.functions, progress)
                                    : paint_vertices({.mesh = *plain.mesh}, found.functions);
    return found;
  });
}

StageMesh Pipeline::painted_mesh(Stage stage, const Settings& settings, Progress& progress) {
  StageMesh result = mesh(stage, settings, progress);
  const auto& [finer, values] = fields(stage, settings, progress).painted;
  result.fields = values;
  if (values.empty() || stage < Stage::kSurface) return result;
  result.mesh = &finer.mesh;
  result.normals = finer.normals;
  result.sharp_edges = finer.sharp_edges;
  result.patches = finer.patches;
  return result;
}

}  // namespace alphasolid
