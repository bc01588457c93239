// The engine with the built plugins, in this process, for tests that look at frames.
#pragma once

#include <backporch/plugin.hpp>

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace bp::test {

/// Pictures made by the test itself.
struct Drawing {
    Stream stream;
    /// The code at x, y of a plane, in that plane's own samples.
    std::function<int(std::int64_t frame, int plane, int x, int y)> code;
};

/// A source and the steps after it. Every failure is thrown as a std::runtime_error with the
/// message that a user would see.
class Chain {
public:
    /// `source` names the reader, as --from does.
    static Chain open(const std::string& path, const std::string& source = "");
    /// "bars:standard=576i25"
    static Chain generate(const std::string& source);
    static Chain draw(const Drawing& drawing);

    /// A longer chain; this one is unchanged.
    [[nodiscard]] Chain then(const std::string& step) const;
    /// The same for a node class that is not in a shared object.
    [[nodiscard]] Chain then(const PluginPtr& plugin) const;
    [[nodiscard]] Chain scope(const std::string& spec) const;

    [[nodiscard]] const Stream& stream() const;
    [[nodiscard]] Frame frame(std::int64_t number) const;
    [[nodiscard]] Frame sound(Span samples) const;
    /// All notes, warnings and damage reports so far, a line each.
    [[nodiscard]] std::string notices() const;

    struct State;

private:
    explicit Chain(std::shared_ptr<const State> state) : state_(std::move(state)) {}

    std::shared_ptr<const State> state_;
};

/// A sample of any depth.
int code_at(const Frame& frame, int plane, int x, int y);
/// All the samples without their padding, plane after plane, as FFmpeg's rawvideo has them.
std::string samples_of(const Frame& frame);

} // namespace bp::test
