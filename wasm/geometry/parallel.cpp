#include "geometry/parallel.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <mutex>
#include <thread>

namespace alphasolid {
namespace {

constexpr int kMostThreads = 64;  // One bit each in Pool::used_.

thread_local bool inside_loop = false;

struct Loop {
  int items;
  int grain;
  const std::function<void(int, int)>& body;
  std::atomic<std::int64_t> next = 0;
  std::exception_ptr failure;
};

/// Threads are never joined: a browser starts and stops them only through its event loop.
class Pool {
 public:
  void resize(int threads) {
    const std::lock_guard lock(mutex_);
    threads_ = std::clamp(threads, 1, kMostThreads);
    for (; started_ < threads_; ++started_)
      std::thread([this, id = started_] { serve(id); }).detach();
  }

  int size() const { return threads_; }
  int take_used() { return std::popcount(used_.exchange(0)); }

  void run(Loop& loop) {
    const bool shared = threads_ > 1 && loop.items > loop.grain;
    if (shared) {
      const std::lock_guard lock(mutex_);
      loop_ = &loop;
      ++generation_;
      wake_.notify_all();
    }
    work(loop, 0);
    if (shared) {
      std::unique_lock lock(mutex_);
      loop_ = nullptr;
      idle_.wait(lock, [&] { return busy_ == 0; });
    }
    if (loop.failure) std::rethrow_exception(loop.failure);
  }

 private:
  void work(Loop& loop, int id) {
    inside_loop = true;
    try {
      for (std::int64_t begin = 0; (begin = loop.next.fetch_add(loop.grain)) < loop.items;) {
        used_ |= std::uint64_t{1} << id;
        loop.body(static_cast<int>(begin),
                  static_cast<int>(std::min<std::int64_t>(begin + loop.grain, loop.items)));
      }
    } catch (...) {
      const std::lock_guard lock(mutex_);
      if (!loop.failure) loop.failure = std::current_exception();
      loop.next = loop.items;
    }
    inside_loop = false;
  }

  [[noreturn]] void serve(int id) {
    std::unique_lock lock(mutex_);
    for (std::uint64_t seen = 0;;) {
      wake_.wait(lock, [&] { return loop_ != nullptr && generation_ != seen && id < threads_; });
      seen = generation_;
      Loop& loop = *loop_;
      ++busy_;
      lock.unlock();
      work(loop, id);
      lock.lock();
      if (--busy_ == 0) idle_.notify_one();
    }
  }

  std::mutex mutex_;
  std::condition_variable wake_;
  std::condition_variable idle_;
  Loop* loop_ = nullptr;
  std::uint64_t generation_ = 0;
  std::atomic<std::uint64_t> used_ = 0;
  int threads_ = 1;
  int started_ = 1;
  int busy_ = 0;
};

Pool& pool() {
  static Pool* const instance = new Pool;  // Never destroyed, since its threads outlive main.
  return *instance;
}

}  // namespace

void set_thread_count(int threads) { pool().resize(threads); }
int thread_count() { return pool().size(); }
int take_threads_used() { return pool().take_used(); }

void parallel_ranges(int items, int grain, const std::function<void(int, int)>& body) {
  if (inside_loop) {
    for (int begin = 0; begin < items; begin += grain) body(begin, std::min(begin + grain, items));
    return;
  }
  Loop loop{items, grain, body};
  pool().run(loop);
}

}  // namespace alphasolid
