// The commands and their options, as the other files of this folder declare them.
#pragma once

#include "cli/farm.hpp"

#include <CLI/CLI.hpp>

#include <any>
#include <list>

namespace bp::cli {

class Grammar {
public:
    using Action = std::function<Exit()>;

    explicit Grammar(std::stop_token stopper) : stop(std::move(stopper)) {}

    const std::stop_token stop;
    CLI::App program{"Backporch, a workstation for television signals. Without a command it opens "
                     "the window.",
                     "backporch"};

    /// A place for a command's options, which lasts as long as this does.
    template <typename Options> Options& hold() { return held_.emplace_back().emplace<Options>(); }

    CLI::App& command(CLI::App& parent, const char* name, const char* summary, Action action) {
        CLI::App* added = parent.add_subcommand(name, summary)->group("Commands");
        actions_[added] = std::move(action);
        return *added;
    }

    [[nodiscard]] Exit run(const CLI::App& chosen) const { return actions_.at(&chosen)(); }

private:
    std::list<std::any> held_;
    std::map<const CLI::App*, Action> actions_;
};

void add_window(CLI::App& app, WindowOptions& options);
void add_info(Grammar& grammar);
void add_render(Grammar& grammar);
void add_scope(Grammar& grammar);
void add_measure(Grammar& grammar);
void add_qc(Grammar& grammar);
void add_farm(Grammar& grammar, const FarmCall& call);
void add_plugins(Grammar& grammar);
void add_presets(Grammar& grammar);
void add_lessons(Grammar& grammar);

/// Those that `farm` takes too.
void add_render_options(CLI::App& app, RenderOptions& options);
void add_qc_options(CLI::App& app, QcOptions& options);

} // namespace bp::cli
