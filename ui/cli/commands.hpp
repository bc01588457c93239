// The subcommands, each with what the command line says to it. They throw a Failure.
#pragma once

#include "signal/failure.hpp"

#include <optional>
#include <stop_token>
#include <string>
#include <vector>

namespace bp::cli {

enum class Exit { done = 0, faults_found = 1, wrong_call = 2, failed = 3 };

inline Exit exit_for(const Failure& failure) {
    return failure.cause() == Failure::Cause::refused ? Exit::wrong_call : Exit::failed;
}

/// The options that say which material is meant.
struct ChainOptions {
    std::string input;
    std::optional<std::string> from;
    std::optional<std::string> rate;
    std::vector<std::string> steps;
    std::optional<std::string> frames;
    int threads = 0;
};

struct InfoOptions {
    ChainOptions chain;
    bool json = false;
};
Exit info(const InfoOptions& options, const std::stop_token& stop);

struct RenderOptions {
    ChainOptions chain;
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
    std::string meter;
    std::optional<int> against;
    bool json = false;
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

Exit list_plugins(bool json);
Exit show_plugin(const std::string& id);

struct WindowOptions {
    ChainOptions chain;
    std::vector<std::string> files;
    bool play = false;
    bool exit_at_end = false;
    std::optional<std::string> workspace;
    std::optional<std::string> delivery;
    std::string screenshot;
    std::string stats;
};
Exit window(const WindowOptions& options, const std::stop_token& stop);

} // namespace bp::cli
