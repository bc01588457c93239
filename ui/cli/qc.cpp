// backporch qc
#include "cli/qc.hpp"

#include "base/text.hpp"
#include "cli/findings.hpp"
#include "graph/staging.hpp"
#include "project/finder.hpp"
#include "report/formats.hpp"

#include <fmt/format.h>

#include <cstdio>
#include <filesystem>

namespace bp::cli {
namespace {

namespace fs = std::filesystem;
using report::Dossier;

bool is_numbered_image(const fs::path& file) {
    const std::set<std::string> extensions{".bmp", ".dpx", ".exr", ".jpeg", ".jpg",
                                           ".png", ".tga", ".tif", ".tiff"};
    const std::string stem = file.stem();
    return extensions.contains(base::lower_case(file.extension().string())) &&
           stem.find_last_of("0123456789") + 1 == stem.size();
}

/// All its media are numbered images.
bool is_sequence(const std::set<fs::directory_entry>& entries) {
    const auto images =
        std::ranges::count_if(entries, is_numbered_image, &fs::directory_entry::path);
    return images > 1 && images == std::ranges::count_if(entries, project::may_be_media,
                                                         &fs::directory_entry::path);
}

/// The media of a folder and of those in it, in order of name.
void add_folder(const fs::path& folder, std::vector<std::string>& files) {
    std::error_code error;
    const std::set<fs::directory_entry> entries(fs::directory_iterator(folder, error), {});
    // One that cannot be listed will be refused, with the reason.
    if (error || is_sequence(entries)) {
        files.push_back(folder);
        return;
    }
    for (const fs::directory_entry& entry : entries) {
        if (entry.path().filename().string().starts_with('.')) {
            continue;
        }
        if (entry.is_directory(error) && !entry.is_symlink(error)) {
            add_folder(entry, files);
        } else if (project::may_be_media(entry.path())) {
            files.push_back(entry.path());
        } else {
            print_message(
                {graph::Message::Level::note,
                 entry.path().string() + ": left out, as its name is not that of a media file"});
        }
    }
}

std::vector<std::string> files_of(const QcOptions& options) {
    if (options.inputs.empty() && !options.chain.from) {
        throw Failure::refused("name the files or the folder to check");
    }
    std::vector<std::string> files;
    for (const std::string& input : options.inputs) {
        const std::size_t before = files.size();
        if (std::error_code unknown; fs::is_directory(input, unknown)) {
            add_folder(input, files);
        }
        if (files.size() == before) {
            files.push_back(input);
        }
    }
    return files.empty() ? std::vector<std::string>{""} : files;
}

Spec meter_for(const QcOptions& options, Spec meter) {
    for (const auto& [key, text] :
         {std::pair("profile", options.profile), {"channels", options.channels}}) {
        if (text) {
            meter.set(key, *text);
        }
    }
    return meter;
}

/// A mistake in the call should not be blamed on each file in turn.
void check_call(const QcOptions& options) {
    graph::Engine engine({.threads = 1, .plugins = loading_of(options.chain.plugins)});
    check_steps(engine.registry, recipe_of(engine.registry, options.chain));
    const graph::NodeRef bars =
        graph::Builder(engine).open({.reader = Spec::parse("bars:standard=576i25,frames=1")});
    graph::measure(engine, bars, {},
                   meter_for({.profile = options.profile}, project::Quality().meter), {});
}

/// The list or the project that `options.output` names, with a marker for each event.
void write_markers(const QcOptions& options, Material& material, const Dossier& dossier) {
    project::Project marked = *material.programme.project;
    if (!marked.rate) {
        throw Failure::refused("it cannot go on a timeline, so it can have no markers")
            .in(dossier.input);
    }
    report::add_markers(marked, dossier);
    const graph::Destination destination{.path = options.output, .may_replace = options.force};
    material.console.print_new(
        timeline::write_project(material.engine, std::move(marked), destination, dossier.input)
            .messages);
}

std::string title_of(const Dossier& dossier) {
    return printable(dossier.input + (dossier.proviso().empty() ? "" : ", " + dossier.proviso()));
}

void print(const Dossier& dossier, bool as_json, bool is_one_of_many) {
    if (as_json) {
        std::fputs(report::json_line(dossier, is_one_of_many).c_str(), stdout);
    } else if (dossier.failure.empty()) {
        const auto& profile = std::get<std::string>(*dossier.report.value("profile"));
        fmt::print("{}  {}  ({})\n", dossier.verdict() == "pass" ? "PASS" : "FAIL",
                   title_of(dossier), printable(profile));
        print_checks(dossier);
        print_events(dossier);
        std::fputs(is_one_of_many ? "\n" : "", stdout);
    }
    std::fflush(stdout);
}

void print_summary(const std::vector<Dossier>& dossiers, std::FILE* stream) {
    for (const Dossier& dossier : dossiers) {
        fmt::print(stream, "{:<6} {}\n", dossier.verdict(), title_of(dossier));
    }
    fmt::print(stream, "{}\n", report::tally_of(dossiers));
}

} // namespace

Dossier examine(const QcOptions& options, const std::string& file, Material& material,
                const std::stop_token& stop) {
    require_playable(material.programme, *material.last, material.frames);
    const auto format = report::format_of(options.output);
    const graph::Destination list{.path = options.output};
    if (!options.output.empty() && !format &&
        !attempt([&] {
             return sink_for(material.engine, material.last, list)->is_of_projects();
         }).value_or(false)) {
        throw Failure::refused(
            "a report is .html, .csv or .json, and markers go into .edl, .otio or .bproj")
            .in(options.output);
    }
    const project::Quality& quality = material.programme.project->quality;
    Dossier dossier{.input = file.empty() ? material.reader : file,
                    .stream = material.last->stream(),
                    .report = graph::measure(material.engine, material.last, material.frames,
                                             meter_for(options, quality.meter),
                                             material.console.watch(stop))};
    dossier.accept(quality, project::Id::none);
    for (const project::Step& step : material.programme.project->steps) {
        if (!step.bypassed) {
            dossier.steps.push_back(step.spec.to_string());
        }
    }
    material.console.print_new(dossier.report.messages);
    if (format == report::Format::html) {
        illustrate(dossier, material.engine, material.last,
                   material.source->plugin->id == material.reader ? file : "", stop);
    } else if (!format && !options.output.empty()) {
        write_markers(options, material, dossier);
    }
    return dossier;
}

Exit qc_with(const QcOptions& options, const Examiner& examiner) {
    const std::vector<std::string> files = files_of(options);
    const bool is_batch = files.size() > 1 || (!options.inputs.empty() && files != options.inputs);
    const auto format = report::format_of(options.output);
    if (is_batch && !format && !options.output.empty()) {
        throw Failure::refused("a report on several files is .html, .csv or .json")
            .in(options.output);
    }
    std::optional<graph::Staging> staging;
    if (!options.output.empty()) {
        staging.emplace(options.output, options.force, files);
    }
    if (is_batch) {
        check_call(options);
    }
    if (examiner.prepare) {
        examiner.prepare(files);
    }
    Exit exit = Exit::done;
    std::vector<Dossier> dossiers;
    for (const std::string& file : files) {
        Result<Dossier> outcome = attempt([&] { return examiner.examine(file); });
        if (!outcome && (!is_batch || outcome.error().cause() == Failure::Cause::cancelled)) {
            throw Failure(outcome.error());
        }
        if (!outcome) {
            const std::string why = outcome.error().what();
            exit = std::max(exit, exit_for(outcome.error()));
            outcome = Dossier{.input = file, .failure = why};
            print_error(why.starts_with(file) ? why : fmt::format("{}: {}", file, why));
        }
        exit = std::max(exit, outcome->verdict() == "pass" ? Exit::done : Exit::faults_found);
        print(dossiers.emplace_back(*std::move(outcome)), options.json, is_batch);
    }
    if (format) {
        staging->write(report::text_of(dossiers, *format));
        staging->commit();
    }
    if (is_batch) {
        print_summary(dossiers, options.json ? stderr : stdout);
    }
    return exit;
}

Exit qc(const QcOptions& options, const std::stop_token& stop) {
    const auto examine_here = [&](const std::string& file) {
        ChainOptions chain = options.chain;
        chain.input = file;
        Material material(chain, stop);
        return examine(options, file, material, stop);
    };
    return qc_with(options, {.examine = examine_here});
}

} // namespace bp::cli
