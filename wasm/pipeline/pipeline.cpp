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
#include "scan/colour.h"
#include "scan/detail.h"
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

Settings Pipeline::model_key(const Settings& settings) const {
  const bool fits_fields = settings.method == Method::kImplicit && refines_for(scan_.fields);
  return read_by(fits_fields ? Step::kFields : Step::kFit, settings);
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
  return cleaned_.get(read_by(Step::kClean, settings),
                      [&] { return clean(scan_, {.clean = settings.clean}, progress); });
}

Pipeline::Detailed Pipeline::detailed(Step step, const Settings& settings, Progress& progress) {
  const CleanScan& scan = cleaned(settings, progress);
  return {read_by(step, settings),
          settings.clean ? detail_for(scan, tolerance(settings, progress)) : std::nullopt};
}

const CleanScan& Pipeline::sampled(const Settings& settings, Progress& progress) {
  const CleanScan& scan = cleaned(settings, progress);
  const Detailed key = detailed(Step::kClean, settings, progress);
  if (!key.second) return scan;
  return resampled_.get(key, [&] { return with_detail(scan_, scan, *key.second, progress); });
}

const Solid& Pipeline::solid(const Settings& settings, Progress& progress) {
  const CleanScan& scan = sampled(settings, progress);
  SolidOptions options{.holes = settings.holes};
  if (settings.alpha) options.alpha = settings.alpha->in_unit(scan.frame).value_or(kSearchedAlpha);
  return solid_.get(detailed(Step::kSolid, settings, progress),
                    [&] { return solid_boundary(scan, options, progress); });
}

const TaggedMesh& Pipeline::reduced(const Settings& settings, Progress& progress) {
  const CleanScan& scan = sampled(settings, progress);
  const Solid& dense = solid(settings, progress);
  const ReduceOptions options{aim(settings, progress), settings.creases.angle};
  return reduced_.get(read_by(Step::kReduce, settings),
                      [&] { return reduce(dense, scan, options, progress); });
}

const Model& Pipeline::model(const Settings& settings, Progress& progress, const Preview& preview) {
  if (opened_ && opened_->design)
    throw InputError("This model holds only the CAD faces. Open its scan for the smooth surface.");
  if (opened_) return *opened_;
  const CleanScan& scan = sampled(settings, progress);
  const double tolerance = aim(settings, progress);
  // The stages before run outside the memo, so that its time is the fit's alone.
  const auto fitted_by = [&](const auto& fit) -> const Model& {
    return models(settings.method).get(model_key(settings), [&] {
      return Model{settings.method, scan.frame, fit()};
    });
  };
  if (settings.kept && settings.method == Method::kSubdivision)
    return fitted_by([&] { return restore_subdivision(*settings.kept); });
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

double Pipeline::tolerance(const Settings& settings, Progress& progress) {
  if (opened_ && opened_->saved_tolerance) return *opened_->saved_tolerance;
  if (const auto given = settings.tolerance.in_unit(frame(settings, progress))) return *given;
  return finest_tolerance(cleaned(settings, progress));
}

double Pipeline::aim(const Settings& settings, Progress& progress) {
  const double asked = tolerance(settings, progress);
  return opened_ || !settings.clean ? asked : aimed_tolerance(cleaned(settings, progress), asked);
}

FittedBrep Pipeline::spline_faces(const Settings& settings, Progress& progress) {
  const Surface& surface = *model(settings, progress).surface;
  const Mesh& fine = surface.tessellation().mesh;
  const double tolerance = aim(settings, progress);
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
  const Settings key = model_key(settings);
  const auto all_splines = [&] { return spline_faces(settings, progress); };
  if (opened_) {
    return design_.get(key, [&] {
      Design splines = spline_design(all_splines(), AllSplines::kNoScan);
      measure_faces(splines, opened_->surface->tessellation().mesh.vertices);
      return splines;
    });
  }
  const CleanScan& scan = sampled(settings, progress);
  const Solid& dense = solid(settings, progress);
  const CadOptions options{aim(settings, progress), all_splines};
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
  const std::pair key(stage, read_by(Step::kFields, settings));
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

std::vector<FieldFunction> Pipeline::colour(Stage stage, const Settings& settings, double tolerance,
                                            Progress& progress) {
  const auto only_colour = [](auto fields) {
    std::erase_if(fields, [](const auto& field) {
      return std::count(kColourChannels.begin(), kColourChannels.end(), field.name) == 0;
    });
    if (fields.size() < kColourChannels.size()) fields.clear();
    return fields;
  };
  if (opened_) return only_colour(opened_fields_);
  return fit_fields(*mesh(stage, settings, progress).mesh, cleaned(settings, progress),
                    only_colour(scan_.fields), {tolerance}, progress);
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
