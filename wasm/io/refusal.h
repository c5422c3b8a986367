#pragma once

#include "geometry/error.h"
#include "io/decode/text.h"

namespace alphasolid {

template <class... Parts>
[[noreturn]] void refuse(const Parts&... message) {
  throw InputError(concat(message...));
}

/// For a file that breaks its format's rules.
template <class... Parts>
[[noreturn]] void refuse_damaged(const Parts&... fault) {
  refuse("The file is damaged: ", fault..., ". Export it again.");
}

template <class... Parts>
[[noreturn]] void refuse_cut_short(const Parts&... where) {
  refuse("The file is cut short: it ends ", where..., ". Copy or export it again.");
}

}  // namespace alphasolid
