#pragma once

#include <exception>
#include <string_view>

namespace alphasolid {

/// Unwinds a stage that the user has cancelled.
class Cancelled : public std::exception {
 public:
  const char* what() const noexcept override { return "cancelled"; }
};

/// How a stage tells what it is doing and learns that it should end. The base class is silent.
class Progress {
 public:
  virtual ~Progress() = default;

  /// Names the step under way and the share of the stage that is done. Throws Cancelled.
  /// Only for the thread that called the stage.
  void report(std::string_view step, double fraction) {
    check();
    show(step, fraction);
  }

  /// Throws Cancelled. Any thread may call it.
  void check() const {
    if (cancelled()) throw Cancelled();
  }

 protected:
  virtual void show(std::string_view /*step*/, double /*fraction*/) {}
  virtual bool cancelled() const { return false; }
};

}  // namespace alphasolid
