#pragma once

#include "api/call.h"
#include "io/scan_file.h"
#include "pipeline/settings.h"

/// The parts that many requests share. Their TypeScript types are in shared/options.ts.
namespace alphasolid::api {

/// The user's choice, or else what the file said.
std::string unit_of(const Call& call);
/// How many of the scan's units one `unit` is. Throws InputError if the scan's is not known.
double in_scan_units(const Call& call, const std::string& unit);

/// From the request's `settings`.
Settings settings_of(const Call& call);
/// From the request's `stage`.
Stage stage_of(const Call& call);

Method to_method(const Json& name);
Json to_json(Method method);

/// From `{origin, diameter}`.
Frame to_frame(const Json& frame);
Json to_json(const Frame& frame);

SurfaceRecord to_record(const Json& record);
Json to_json(Call& call, SurfaceRecord record);

/// The request's `files` as one, with their faces. The pipeline is left as it is.
ScanFile read_files(Call& call);

/// For a method's name or kDesignMethod. Throws InputError if the record is damaged.
Model model_from(const std::string& method, const Frame& frame, const SurfaceRecord& record);

}  // namespace alphasolid::api
