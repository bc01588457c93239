// The subcommands, each with what the command line says to it. They throw a Failure.
#pragma once

#include "base/failure.hpp"

#include <optional>
#include <stop_token>
#include <string>
#include <vector>

namespace bp::cli {

enum class Exit { done = 0, faults_found = 1, wrong_call = 2, failed = 3 };

inline Exit exit_for(const Failure& failure) {
    return failure.cause() == Failure::Cause::refused ? Exit::wrong_call : Exit::failed;
}

/// The options that say where plugins are, and how they run.
struct PluginOptions {
    std::vector<std::string> places;
    bool in_process = false;
    std::optional<double> timeout;
};

struct InsightOptions {
    bool timing = false;
    std::string numbers;
};

/// The options that say which material is meant.
struct ChainOptions {
    std::string input;
    std::optional<std::string> from;
    std::optional<std::string> rate;
    std::vector<std::string> steps;
    std::vector<std::string> presets;
    std::optional<std::string> frames;
    int threads = 0;
    PluginOptions plugins;
};

struct InfoOptions {
    ChainOptions chain;
    bool json = false;
};
Exit info(const InfoOptions& options, const std::stop_token& stop);

struct RenderOptions {
    ChainOptions chain;
    InsightOptions insight;
    std::string output;
    std::optional<std::string> sink;
    std::optional<std::string> delivery;
    bool force = false;
};
Exit render(const RenderOptions& options, const std::stop_token& stop);

struct ScopeOptions {
    ChainOptions chain;
    std::string scope;
    std::optional<std::string> frame;
    std::optional<std::string> stored;
    std::optional<int> against;
    std::string output;
    std::string size = "1024x640";
    bool force = false;
};
Exit scope(const ScopeOptions& options, const std::stop_token& stop);

struct MeasureOptions {
    ChainOptions chain;
    InsightOptions insight;
    std::string meter;
    std::string output;
    std::optional<int> against;
    bool json = false;
    bool force = false;
};
Exit measure(const MeasureOptions& options, const std::stop_token& stop);

struct QcOptions {
    ChainOptions chain;
    std::vector<std::string> inputs;
    std::string output;
    std::optional<std::string> profile;
    std::optional<std::string> channels;
    bool json = false;
    bool force = false;
};
Exit qc(const QcOptions& options, const std::stop_token& stop);

Exit list_plugins(const PluginOptions& options, bool json);
Exit print_reference(const PluginOptions& options);
Exit show_plugin(const PluginOptions& options, const std::string& id);

struct NewPluginOptions {
    std::string folder;
    std::string kind = "step";
};
Exit new_plugin(const NewPluginOptions& options);

struct CheckOptions {
    PluginOptions plugins;
    std::string path;
    std::vector<std::string> specs;
    std::vector<std::string> inputs;
    bool json = false;
};
Exit check_plugin(const CheckOptions& options, const std::stop_token& stop);

struct SavePresetOptions {
    ChainOptions chain;
    std::string name;
    bool force = false;
};
Exit list_presets(const PluginOptions& options);
Exit save_preset(const SavePresetOptions& options);

/// The options that say which page of which lesson is meant, and how it is set.
struct LessonOptions {
    std::optional<std::string> name;
    int page = 1;
    std::vector<std::string> settings;
    std::optional<std::string> language;
};

struct LessonCommandOptions {
    LessonOptions lesson;
    ChainOptions chain;
    std::vector<std::string> names;
    std::string title;
    std::string workspace = "review";
    std::string output;
    std::string size = "1920x1080";
    std::optional<double> seconds;
    std::string sweep;
    bool json = false;
    bool force = false;
};
Exit list_lessons(const LessonCommandOptions& options);
Exit check_lessons(const LessonCommandOptions& options, const std::stop_token& stop);
Exit export_lesson(const LessonCommandOptions& options, const std::stop_token& stop);
Exit new_lesson(const LessonCommandOptions& options, const std::stop_token& stop);

struct WindowOptions {
    ChainOptions chain;
    std::vector<std::string> files;
    std::vector<std::string> watched;
    LessonOptions lesson;
    bool play = false;
    bool exit_at_end = false;
    std::optional<std::string> workspace;
    std::optional<std::string> delivery;
    std::string screenshot;
    std::string stats;
};
Exit window(const WindowOptions& options, const std::stop_token& stop);

} // namespace bp::cli
