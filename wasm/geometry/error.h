#pragma once

#include <stdexcept>
#include <string>

namespace alphasolid {

/// Something that the user can mend. The message names the cause and says what to do.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Asserts an invariant, in release builds too: a wrong solid is worse than none.
inline void ensure(bool holds, const char* invariant) {
  if (!holds) throw std::logic_error(std::string("broken invariant: ") + invariant);
}

}  // namespace alphasolid
