#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "brep/fit/fit_brep.h"
#include "cad/design.h"
#include "field/paint.h"
#include "geometry/progress.h"
#include "pipeline/memo.h"
#include "pipeline/settings.h"
#include "reduce/tagged_mesh.h"
#include "scan/clean.h"
#include "solid/solid.h"
#include "surface/surface.h"

namespace alphasolid {

/// A surface or a design, with all that is needed to use it without its scan.
struct Model {
  Method method = Method::kAPatch;
  Frame frame;
  std::unique_ptr<Surface> surface;
  std::optional<double> saved_tolerance;  // What its file says that it was fitted to.
  std::optional<Design> design;           // In place of the surface.
};

/// Throws InputError if the record is damaged.
Model restore_model(Method method, const Frame& frame, const SurfaceRecord& record);

/// A view of any stage's result, in unit coordinates. What a stage does not have is empty.
struct StageMesh {
  Frame frame;
  const Mesh* mesh = nullptr;
  std::span<const std::array<Vec3f, 3>> normals;
  std::span<const Edge> sharp_edges;
  std::span<const int> patches;
  std::span<const Field> fields;  // At the vertices.
  double seconds = 0;             // That the stage itself took.
};

/// The scan's fields on a stage's result.
struct StageFields {
  std::vector<FieldFunction> functions;
  PaintedMesh painted;  // Empty if there are no fields.
};

/// Is shown a surface each time that its fit has improved it.
using Preview = std::function<void(const Surface&)>;

/// Holds a scan and the last result of each stage. Asking for a stage runs those before it, and
/// skips every one whose settings have not changed. A result lasts until its stage runs again.
class Pipeline {
 public:
  /// Forgets the scan or the model before, and every result.
  void set_scan(Scan scan) {
    *this = {};
    scan_ = std::move(scan);
  }
  const Scan& scan() const { return scan_; }

  /// Deletes the scan's points at these indices, and forgets every result.
  void remove_points(std::span<const int> indices);

  /// Takes a finished surface in place of a scan. The stages before it then throw InputError.
  void set_model(Model model, std::vector<FieldFunction> fields = {}) {
    *this = {};
    opened_ = std::move(model);
    opened_fields_ = std::move(fields);
  }
  bool has_scan() const { return !opened_; }
  /// Of the unit coordinates.
  const Frame& frame(const Settings& settings, Progress& progress);
  /// In those: what an opened model was fitted to, or else what the settings ask for.
  double tolerance(const Settings& settings, Progress& progress);
  /// What the fits are given: the same, unless that is lost in the noise.
  double aim(const Settings& settings, Progress& progress);

  /// The unit that the scan's or the model's file gave, as ScanFile::unit.
  void set_unit(std::string unit) { unit_ = std::move(unit); }
  const std::string& unit() const { return unit_; }

  const CleanScan& cleaned(const Settings& settings, Progress& progress);
  const Solid& solid(const Settings& settings, Progress& progress);
  const TaggedMesh& reduced(const Settings& settings, Progress& progress);
  const Model& model(const Settings& settings, Progress& progress, const Preview& preview = {});

  /// The smooth surface as trimmed splines. It is not kept.
  FittedBrep spline_faces(const Settings& settings, Progress& progress);
  /// Runs the stages of the smooth surface only if it has to fall back on that.
  const Design& design(const Settings& settings, Progress& progress);
  StageMesh mesh(Stage stage, const Settings& settings, Progress& progress);
  const StageFields& fields(Stage stage, const Settings& settings, Progress& progress);
  /// The colour alone, to a `tolerance` of its own. An opened model gives what it has. Not kept.
  std::vector<FieldFunction> colour(Stage stage, const Settings& settings, double tolerance,
                                    Progress& progress);
  /// With the fields. The surface's triangles are split where those need it.
  StageMesh painted_mesh(Stage stage, const Settings& settings, Progress& progress);
  double cleaning_seconds() const { return cleaned_.seconds(); }

 private:
  /// With the tolerance, if that is so fine that the scan is sampled again for it.
  using Detailed = std::pair<Settings, std::optional<double>>;
  Detailed detailed(Step step, const Settings& settings, Progress& progress);
  const CleanScan& sampled(const Settings& settings, Progress& progress);
  Settings model_key(const Settings& settings) const;
  Memo<Settings, Model>& models(Method method) { return models_.at(static_cast<int>(method)); }

  Scan scan_;
  std::string unit_;
  std::optional<Model> opened_;
  std::vector<FieldFunction> opened_fields_;
  Memo<Settings, CleanScan> cleaned_;
  Memo<Detailed, CleanScan> resampled_;
  Memo<Detailed, Solid> solid_;
  Memo<Settings, TaggedMesh> reduced_;
  std::array<Memo<Settings, Model>, 3> models_;  // By method, so that they can be compared.
  Memo<Settings, Design> design_;
  Memo<std::pair<Stage, Settings>, StageFields> fields_;
};

}  // namespace alphasolid
