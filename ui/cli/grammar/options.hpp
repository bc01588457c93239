// The options that several commands share.
#pragma once

#include "cli/commands.hpp"

#include <CLI/CLI.hpp>

namespace bp::cli {

void add_places_option(CLI::App& app, PluginOptions& plugins);
void add_plugin_options(CLI::App& app, PluginOptions& plugins);
void add_step_options(CLI::App& app, ChainOptions& chain);
void add_insight_options(CLI::App& app, InsightOptions& insight);
void add_source_options(CLI::App& app, ChainOptions& chain);
void add_frames_option(CLI::App& app, ChainOptions& chain);
void add_chain_options(CLI::App& app, ChainOptions& chain);
void add_against_option(CLI::App& app, std::optional<int>& point);
void add_language_option(CLI::App& app, LessonOptions& lesson);
void add_page_options(CLI::App& app, LessonOptions& lesson, CLI::Option* name);

} // namespace bp::cli
