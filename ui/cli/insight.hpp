// --timing and --numbers: what each node of a run cost, and what it published.
#pragma once

#include "cli/commands.hpp"
#include "graph/feed.hpp"
#include "graph/staging.hpp"

namespace bp::cli {

/// Its functions throw a Failure.
class Insight {
public:
    /// `last` is what the run reads, and `output` any file that it writes.
    Insight(InsightOptions options, const graph::NodeRef& last, bool may_replace,
            const std::string& output = "");

    /// The same watch, which also takes note of the run.
    [[nodiscard]] graph::Watch following(graph::Watch watch);
    /// Once the run has succeeded.
    void conclude() const;

private:
    void take_note(const graph::NodeRef& consumer);

    InsightOptions options_;
    std::optional<graph::Staging> staging_;
    std::string times_;
    std::string numbers_;
};

} // namespace bp::cli
