#include "cli/insight.hpp"

#include "cli/console.hpp"
#include "graph/runs.hpp"
#include "report/formats.hpp"

#include "base/quoting.hpp"
#include <fmt/core.h>

namespace bp::cli {

Insight::Insight(InsightOptions options, const graph::NodeRef& last, bool may_replace,
                 const std::string& output)
    : options_(std::move(options)) {
    if (!options_.numbers.empty()) {
        const auto whole = [](const std::string& path) {
            std::error_code unknown;
            return std::filesystem::weakly_canonical(std::filesystem::absolute(path, unknown),
                                                     unknown);
        };
        if (!output.empty() && whole(output) == whole(options_.numbers)) {
            throw Failure::refused("it is named both for the render and for --numbers").in(output);
        }
        staging_.emplace(options_.numbers, may_replace, graph::files_read_by(last));
    }
}

graph::Watch Insight::following(graph::Watch watch) {
    watch.progress = [this, progress = watch.progress](const graph::NodeRef& consumer,
                                                       std::int64_t done) {
        progress(consumer, done);
        // A delivery is read back afterwards, which is not the run that was meant.
        if (times_.empty() && done == consumer->inputs.front()->stream().frames) {
            take_note(consumer);
        }
    };
    return watch;
}

void Insight::take_note(const graph::NodeRef& consumer) {
    times_ = "ms a frame\n";
    std::map<std::string, int> uses;
    for (const graph::NodeRef& node : graph::nodes_up_to(consumer)) {
        const int use = ++uses[node->plugin->id];
        const std::string name = node->plugin->id + (use > 1 ? fmt::format(" {}", use) : "");
        if (const std::optional<double> time = node->milliseconds_a_frame()) {
            times_ += fmt::format("{:10.2f}  {}\n", *time, name);
        }
        for (const auto& series :
             node->surroundings.readings->during({0, staging_ ? node->stream().frames : 0})) {
            const std::string words =
                fmt::format("{},{},{}", base::csv_text(name), base::csv_text(series.name),
                            base::csv_text(series.unit));
            for (const auto& [frame, value] : series.by_frame) {
                numbers_ += fmt::format("{},{},{}\r\n", words, frame, value);
            }
        }
    }
}

void Insight::conclude() const {
    if (options_.timing) {
        std::fputs(times_.c_str(), stderr);
    }
    if (staging_) {
        if (numbers_.empty()) {
            print_message({graph::Message::Level::warning,
                           options_.numbers + ": no plugin in the chain published a number"});
        }
        staging_->write("plugin,name,unit,frame,value\r\n" + numbers_);
        staging_->commit();
    }
}

} // namespace bp::cli
