// Counts work in points, so that results repeat, and lets the caller interrupt it.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>

namespace imlcs {

// Called every few milliseconds. It may throw, or return true to settle for what is known.
using Poll = std::function<bool()>;
constexpr int64_t kPollEvery = 1 << 15;  // points

class Work {
 public:
  explicit Work(Poll poll) : poll_(std::move(poll)) {}

  int64_t points() const { return points_; }
  bool stopped() const { return stopped_; }

  void tick(int64_t points) {
    points_ += points;
    if (points_ < next_poll_) return;
    next_poll_ = points_ + kPollEvery;
    poll();
  }

  // For long steps that were paid for in advance.
  bool poll() { return stopped_ = stopped_ || poll_(); }

 private:
  Poll poll_;
  int64_t points_ = 0;
  int64_t next_poll_ = kPollEvery;
  bool stopped_ = false;
};

}  // namespace imlcs
