#pragma once

#include <string>

#include "io/decode/file_reader.h"

namespace alphasolid {

/// Expands the next `packed` bytes, in Marc Lehmann's LZF format, to exactly `size` bytes.
/// Throws InputError.
std::string expand_lzf(FileReader& reader, std::size_t packed, std::size_t size);

}  // namespace alphasolid
