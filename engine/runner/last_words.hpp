// Tells the host, as the process dies, which call was at fault, and where.
#pragma once

#include "runner/loans.hpp"

namespace bp::runner {

/// `files` are the names that the plugin may be loaded by. Both must last.
void prepare_last_words(Loans& loans, const std::vector<std::string>& files);

/// While it lasts, a crash on this thread is that order's.
class Responsibility {
public:
    explicit Responsibility(std::uint64_t order);
    Responsibility(const Responsibility&) = delete;
    Responsibility& operator=(const Responsibility&) = delete;
    ~Responsibility();

private:
    std::uint64_t earlier_;
};

} // namespace bp::runner
