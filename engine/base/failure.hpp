// Why something could not be done, in words for the user.
#pragma once

#include <backporch/error.hpp>
#include <tl/expected.hpp>

#include <stdexcept>
#include <string>

namespace bp {

/// It crosses threads as a value, inside a Result. Calls that block throw it.
class Failure : public std::runtime_error {
public:
    enum class Cause { refused, failed, cancelled };

    Failure(Cause cause, const std::string& message) : std::runtime_error(message), cause_(cause) {}

    /// A parameter or an input is wrong.
    static Failure refused(const std::string& message) { return {Cause::refused, message}; }
    static Failure failed(const std::string& message) { return {Cause::failed, message}; }
    static Failure cancelled() { return {Cause::cancelled, "the work was stopped"}; }

    [[nodiscard]] Cause cause() const { return cause_; }
    /// The same failure, with the place where it happened in front.
    [[nodiscard]] Failure in(const std::string& place) const {
        return cause_ == Cause::cancelled ? *this : Failure(cause_, place + ": " + what());
    }

private:
    Cause cause_;
};

template <typename Value> using Result = tl::expected<Value, Failure>;

template <typename Value> Value value_or_throw(Result<Value> result) {
    if (!result) {
        throw Failure(result.error());
    }
    return *std::move(result);
}

/// The work's result, or why there is none.
template <typename Work> auto attempt(const Work& work) -> Result<decltype(work())> {
    try {
        return work();
    } catch (const Failure& failure) {
        return tl::unexpected(failure);
    } catch (const std::exception& error) {
        return tl::unexpected(Failure::failed(error.what()));
    }
}

/// Inside a plugin: does the work, and turns its refusals into those that the SDK knows.
template <typename Work> auto for_the_host(const Work& work) {
    try {
        return work();
    } catch (const Failure& failure) {
        if (failure.cause() == Failure::Cause::refused) {
            throw Refusal(failure.what());
        }
        throw;
    }
}

} // namespace bp
