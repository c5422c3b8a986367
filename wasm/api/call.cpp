#include "api/call.h"

#include <atomic>
#include <map>
#include <new>
#include <optional>
#include <string>

#include "geometry/error.h"
#include "geometry/parallel.h"

extern "C" void host_event(const char* name, const char* payload);

namespace alphasolid::api {
namespace {

/// Written from outside while a call runs, by a thread that shares the engine's memory.
enum Interrupt : std::uint8_t { kNone = 0, kCancel = 2 };

/// All that lasts from one call to the next.
struct Session {
  std::map<std::string_view, Export::Function> exports;
  Pipeline pipeline;
  std::atomic<int> interrupt = kNone;
  std::optional<Call> call;
  std::string answer;
};

Session& session() {
  static Session instance;
  return instance;
}

/// Names from a user's file need not be valid UTF-8.
std::string to_text(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json failure(const char* kind, const char* message) {
  return {{"failure", kind}, {"message", message}};
}

Json answer(const char* name, const char* request) {
  try {
    const auto found = session().exports.find(name);
    ensure(found != session().exports.end(), "the engine exports every function that is called");
    Call& call = session().call.emplace(session().pipeline, Json::parse(request));
    return {{"reply", found->second(call)}};
  } catch (const Cancelled& error) {
    return failure("cancelled", error.what());
  } catch (const InputError& error) {
    return failure("input", error.what());
  } catch (const std::bad_alloc& error) {
    return failure("memory", error.what());
  } catch (const std::exception& error) {
    return failure("internal", error.what());
  }
}

Json set_threads(Call& call) {
  set_thread_count(call.request().at("threads").get<int>());
  return {{"interruptAddress", reinterpret_cast<std::uintptr_t>(&session().interrupt)}};
}

/// What the build compares with the contract in shared/engine/calls.ts.
Json describe_api(Call& /*call*/) {
  Json calls = Json::array(), settings = Json::array({"unit", "toUnit", "cut"});
  for (const auto& [name, function] : session().exports) calls.push_back(name);
  for_each_setting([&](const auto& setting) { settings.push_back(setting.name); });
  return {{"calls", calls}, {"settings", settings}};
}

const Export kDescribeApi("describeApi", describe_api);
const Export kSetThreads("setThreads", set_threads);

}  // namespace

Export::Export(std::string_view name, Function function) noexcept {
  session().exports.emplace(name, function);
}

const void* Call::address_of(const Json& reference, std::string_view type) {
  ensure(reference.at("$array").get<std::string>() == type, "an array has the type expected");
  // NOLINTNEXTLINE(performance-no-int-to-ptr): JavaScript has no other way to say where.
  return reinterpret_cast<const void*>(reference.at("address").get<std::uintptr_t>());
}

Json Call::reference_to(const void* first, std::size_t length, std::string_view type) {
  return {
      {"$array", type}, {"address", reinterpret_cast<std::uintptr_t>(first)}, {"length", length}};
}

void Call::tell(const char* event, const Json& payload) {
  host_event(event, to_text(payload).c_str());
}

void Call::show(std::string_view step, double fraction) {
  tell("progress", {{"step", step}, {"fraction", fraction}});
}

bool Call::cancelled() const { return session().interrupt == kCancel; }

/// Returns `{"reply": ...}` or `{"failure": kind, "message": ...}`, valid until `end_call`.
extern "C" [[gnu::used]] const char* begin_call(const char* name, const char* request) {
  session().answer = to_text(answer(name, request));
  return session().answer.c_str();
}

extern "C" [[gnu::used]] void end_call() { session().call.reset(); }

}  // namespace alphasolid::api
