// One way of going through the cases, with an engine and processes of its own.
#pragma once

#include "conformance/cases.hpp"

namespace bp::conformance {

struct Outcome {
    /// Why the plugin does not take the case, which is its right.
    std::string refusal;
    std::string fault;
    bool has_hung = false;
    /// The host had to convert the input first.
    bool is_adapted = false;
    /// Of each frame and run of sound, or of all that a sink or a meter made.
    std::map<std::string, std::size_t> hashes;

    [[nodiscard]] bool has_run() const { return refusal.empty() && fault.empty(); }
};

class Pass {
public:
    enum class Way { in_order, shuffled, all_at_once };

    Pass(host::Loading loading, Way way, std::stop_token stop);

    [[nodiscard]] const host::Registry& registry() const { return engine_.registry; }
    /// Throws a Failure only if it is stopped.
    Outcome run(const std::string& kind, const Case& trial);

private:
    [[nodiscard]] graph::NodePlan plan_for(const std::string& kind, const Case& trial) const;
    void make_frames(const graph::NodeRef& node, std::int64_t frames, Outcome& outcome);
    void feed(const graph::NodeRef& node, const std::filesystem::path& folder, Outcome& outcome);

    Way way_;
    std::stop_token stop_;
    graph::Engine engine_;
    graph::Builder builder_;
    /// When the plugin last answered.
    std::chrono::steady_clock::time_point heard_at_;
};

} // namespace bp::conformance
