// The worker threads. This is all that the engine knows of oneTBB.
#pragma once

#include <functional>
#include <memory>

namespace bp::host {

class Workers {
public:
    /// 0 means one for each processor that the program may use.
    explicit Workers(int count);
    /// Waits for what was posted.
    ~Workers();

    [[nodiscard]] int count() const;
    /// The work must neither block nor throw.
    void post(std::function<void()> work);
    /// From any thread. While it waits, the caller takes on no other work than this loop's.
    void parallel_for(int count, const std::function<void(int)>& body);

private:
    struct Arena;
    std::unique_ptr<Arena> arena_;
};

} // namespace bp::host
