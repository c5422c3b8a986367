#pragma once

#include "io/refusal.h"
#include "io/write_mesh.h"
#include "scan/colour.h"

/// What the writers say when a format cannot hold everything.
namespace alphasolid {

inline void require_triangles(const OutputMesh& output, std::string_view format) {
  if (output.mesh.triangles.empty())
    refuse(format, " cannot hold bare points. Save them as PLY, OBJ or GLB.");
}

inline void note_lost_fields(const OutputMesh& output, std::string_view format, bool keeps_colour,
                             WrittenFile& file) {
  const Colours colours(output.fields);
  std::string lost;
  for (const Field& field : output.fields)
    if (!keeps_colour || !colours.includes(field))
      append(lost, lost.empty() ? "" : ", ", field.name);
  if (!lost.empty())
    file.notes.push_back(
        concat(format, " has no place for ", lost, ". PLY and GLB keep every field."));
}

}  // namespace alphasolid
