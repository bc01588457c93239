#include "conformance/check.hpp"

#include "base/text.hpp"
#include "conformance/pass.hpp"

#include <fmt/core.h>

#include <set>

namespace bp::conformance {
namespace {

/// Both are in range at any depth from 10 bits. A sample that is never written shows as the
/// difference between them.
constexpr std::uint8_t usual_filling = 1;
constexpr std::uint8_t other_filling = 2;

struct Repetition {
    Topic topic;
    Pass::Way way;
    std::uint8_t filling;
    const char* complaint;
};

constexpr std::array repetitions{
    Repetition{Topic::repeats, Pass::Way::in_order, other_filling,
               "differs between two runs: a sample is not written, or depends on memory, time or "
               "chance"},
    Repetition{Topic::order, Pass::Way::shuffled, usual_filling,
               "depends on the order of the frames: it differs when they are made in random order"},
    Repetition{Topic::threads, Pass::Way::all_at_once, usual_filling,
               "differs on several threads: its calls share something that they change"}};

/// A step and a scope may share an ID, and only the parameters tell which is meant.
bool is_meant_for(const host::Plugin& plugin, const Spec& spec) {
    return spec.id == plugin.id && std::ranges::all_of(spec.values, [&](const Spec::Value& value) {
               return plugin.parameter(value.key) != nullptr;
           });
}

void require_taker(const std::vector<host::PluginRef>& plugins, const Spec& spec) {
    const auto namesake = std::ranges::find(plugins, spec.id, &host::Plugin::id);
    if (namesake == plugins.end()) {
        throw Failure::refused("it holds no plugin '" + spec.id + "'");
    }
    if (std::ranges::none_of(plugins,
                             [&](const auto& each) { return is_meant_for(*each, spec); })) {
        // It throws, and names the parameter that is not there.
        host::checked_settings(**namesake, spec);
    }
}

class Trial {
public:
    Trial(const Request& request, host::PluginRef plugin)
        : request_(request), plugin_(std::move(plugin)), verdict_{plugin_->kind, plugin_->id} {}

    Verdict run() {
        if (plugin_->kind == BP_KIND_SOURCE && plugin_->uses_path() && request_.inputs.empty()) {
            verdict_.faults.emplace_back("it reads files, so name one to try with --input");
            return verdict_;
        }
        try_each_case();
        for (const Repetition& repetition : repetitions) {
            const bool applies = repetition.topic == Topic::repeats || !plugin_->is_consumer();
            if (applies && !has_hung_ && !results_.empty()) {
                repeat(repetition);
            }
        }
        verdict_.faults.insert(verdict_.faults.end(), logged_faults_.begin(), logged_faults_.end());
        return verdict_;
    }

private:
    [[nodiscard]] Pass pass(Pass::Way way, std::uint8_t filling) {
        host::Loading loading = request_.loading;
        loading.on_trial = request_.file;
        loading.filling = filling;
        loading.tell = [this](const host::Log::Line& line) {
            const std::lock_guard lock(mutex_);
            if (line.kind == host::Log::Line::Kind::fault) {
                logged_faults_.insert(line.source + ": " + line.text);
            } else if (request_.loading.tell) {
                request_.loading.tell(line);
            }
        };
        return {loading, way, request_.stop};
    }

    [[nodiscard]] Spec given_spec() const {
        const auto given = std::ranges::find_if(
            request_.specs, [this](const Spec& spec) { return is_meant_for(*plugin_, spec); });
        return given != request_.specs.end() ? *given : Spec{plugin_->id, {}};
    }

    void try_each_case() {
        Pass first = pass(Pass::Way::in_order, usual_filling);
        std::string refusal;
        for (const Case& usual : opening_cases(*plugin_, given_spec(), request_.inputs)) {
            const Outcome opening = first.run(plugin_->kind, usual);
            if (!opening.refusal.empty()) {
                refusal = refusal.empty() ? opening.refusal : refusal;
                continue;
            }
            const std::vector<Case> cases = cases_from(*plugin_, usual);
            for (const Case& each : cases) {
                if (!has_hung_) {
                    count(each, &each == &cases.front() ? opening : first.run(plugin_->kind, each));
                }
            }
            return;
        }
        verdict_.faults.push_back("it took nothing that it was offered; --with gives it "
                                  "parameters, and --input a file. It said: " +
                                  refusal);
    }

    void count(const Case& trial, const Outcome& outcome) {
        Tally& tally = verdict_.topics[trial.topic];
        has_hung_ = outcome.has_hung;
        if (!outcome.fault.empty()) {
            tally.faults.push_back(trial.name + ": " + outcome.fault);
        } else if (!outcome.refusal.empty()) {
            ++tally.refused;
        } else {
            ++tally.passed;
            tally.adapted += outcome.is_adapted ? 1 : 0;
            results_.emplace_back(trial, outcome);
        }
    }

    /// A case that has differed once is not tried again, as that would only blame something else.
    void repeat(const Repetition& repetition) {
        Pass again = pass(repetition.way, repetition.filling);
        Tally& tally = verdict_.topics[repetition.topic];
        std::vector<std::pair<Case, Outcome>> steady;
        for (const auto& [trial, before] : results_) {
            const Outcome now = again.run(plugin_->kind, trial);
            const auto other = std::ranges::mismatch(before.hashes, now.hashes).in1;
            if (!now.has_run()) {
                tally.faults.push_back(trial.name + ": " + now.fault + now.refusal);
            } else if (now.hashes != before.hashes) {
                tally.faults.push_back(
                    fmt::format("{}: {}, {} {}", trial.name, plugin_->id,
                                other != before.hashes.end() ? other->first : "its length",
                                repetition.complaint));
            } else {
                ++tally.passed;
                steady.emplace_back(trial, before);
            }
            has_hung_ = now.has_hung;
            if (has_hung_) {
                break;
            }
        }
        // State that lasts from case to case is upset by leaving any out.
        results_ = tally.faults.empty() ? steady : decltype(steady)();
    }

    const Request& request_;
    host::PluginRef plugin_;
    Verdict verdict_;
    std::vector<std::pair<Case, Outcome>> results_;
    bool has_hung_ = false;
    std::mutex mutex_;
    std::set<std::string> logged_faults_;
};

} // namespace

const char* name_of(Topic topic) {
    constexpr std::array names{"formats",    "sizes",   "fields", "signals",
                               "parameters", "repeats", "order",  "threads"};
    return names.at(static_cast<std::size_t>(topic));
}

bool Verdict::has_passed() const {
    return faults.empty() &&
           std::ranges::all_of(topics, [](const auto& each) { return each.second.faults.empty(); });
}

std::vector<std::string> check(const Request& request) {
    try {
        host::require_whole_library(request.file);
    } catch (const Failure& failure) {
        throw failure.in(request.file);
    }
    host::Loading loading = request.loading;
    loading.on_trial = request.file;
    const host::Contents contents = host::Registry(loading).files().front().contents;
    for (const Spec& spec : request.specs) {
        try {
            if (contents.refusals.empty()) {
                require_taker(contents.plugins, spec);
            }
        } catch (const Failure& failure) {
            throw failure.in(request.file);
        }
    }
    for (const host::PluginRef& plugin : contents.plugins) {
        request.tell(Trial(request, plugin).run());
    }
    return contents.refusals;
}

} // namespace bp::conformance
