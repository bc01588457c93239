// backporch farm qc
#include "base/assets.hpp"
#include "cli/farming.hpp"
#include "cli/qc.hpp"
#include "farm/qc_piece.hpp"
#include "farm/stamps.hpp"
#include "report/formats.hpp"

namespace bp::cli {
namespace {

namespace fs = std::filesystem;

/// All that decides the findings, but for the files that only opening the input shows.
std::string qc_call_stamp(const QcOptions& options) {
    const ChainOptions& chain = options.chain;
    const host::Registry registry(loading_of(chain.plugins));
    std::vector<std::string> parts{farm::program_stamp(), fs::current_path()};
    for (const auto& text :
         {chain.from, chain.rate, chain.frames, options.profile, options.channels}) {
        parts.push_back(text ? '=' + *text : "");
    }
    parts.emplace_back(report::format_of(options.output) == report::Format::html ? "html" : "");
    for (const graph::Recipe::Step& step : recipe_of(registry, chain).steps) {
        parts.push_back(step.bypassed ? "" : step.spec.to_string());
    }
    for (const host::PluginRef& plugin : registry.plugins()) {
        parts.push_back(farm::plugin_stamp(*plugin));
    }
    for (const fs::path& profile : base::qc_profiles.files()) {
        parts.push_back(farm::stamp_of(profile));
    }
    return farm::digest_of(parts);
}

std::string qc_piece_name(const std::string& call_stamp, const std::string& file) {
    return farm::digest_of(std::vector{call_stamp, file});
}

std::map<std::string, std::string> stamps_of_inputs(const QcOptions& options,
                                                    const Material& material) {
    std::vector<std::string> files = graph::files_read_by(material.last);
    files.push_back(options.chain.input);
    const auto profile = options.profile ? options.profile
                                         : material.programme.project->quality.meter.get("profile");
    // One that is not found fails the check, with the reason.
    files.push_back(attempt([&] {
                        return base::qc_profiles.find(profile.value_or(base::default_qc_profile));
                    }).value_or(""));
    std::map<std::string, std::string> stamps;
    for (const std::string& file : files) {
        if (!file.empty()) {
            stamps[file] = farm::stamp_of(file);
        }
    }
    return stamps;
}

void make_qc_piece(const FarmCall& call, QcOptions options, const std::stop_token& stop) {
    if (qc_piece_name(qc_call_stamp(options), call.subject) != call.piece) {
        throw Failure::failed(
            "its plugins, its profiles or the program are not those that the farm started with");
    }
    options.chain.input = call.subject;
    farm::QcPiece piece;
    piece.outcome = attempt([&] {
        Material material(options.chain, stop);
        piece.stamps = stamps_of_inputs(options, material);
        return examine(options, call.subject, material, stop);
    });
    if (stop.stop_requested()) {
        throw Failure::cancelled();
    }
    piece.save(farm::WorkFolder(call.folder).piece(call.piece));
}

std::vector<farm::Piece> qc_pieces(const farm::WorkFolder& folder, const std::string& call_stamp,
                                   const std::vector<std::string>& files) {
    std::vector<farm::Piece> pieces;
    std::set<std::string> seen;
    for (const std::string& file : files) {
        if (const std::string name = qc_piece_name(call_stamp, file); seen.insert(name).second) {
            pieces.push_back({name, file, farm::holds_current_findings(folder.piece(name))});
        }
    }
    return pieces;
}

} // namespace

Exit farm_qc(const FarmOptions& options, QcOptions qc, const std::stop_token& stop) {
    const farm::Scheduling scheduling = scheduling_of(options, qc.chain);
    if (options.call.is_job()) {
        qc.chain.threads = scheduling.threads_of_job();
        make_qc_piece(options.call, qc, stop);
        return Exit::done;
    }
    scheduling.require_program();
    if (!qc.output.empty() && !report::format_of(qc.output)) {
        throw Failure::refused("a farm's report is .html, .csv or .json; for markers, use qc")
            .in(qc.output);
    }
    std::optional<farm::Tenancy> tenancy;
    std::string call_stamp;
    std::size_t file_count = 0;
    const auto prepare = [&](const std::vector<std::string>& files) {
        call_stamp = qc_call_stamp(qc);
        file_count = files.size();
        tenancy.emplace(
            farm::WorkFolder::for_output(qc.output.empty() ? "qc" : qc.output, options.work));
        const std::vector<farm::Piece> pieces = qc_pieces(tenancy->folder, call_stamp, files);
        clear_for(tenancy->folder, pieces);
        try {
            make_missing(options, scheduling, *tenancy, pieces, stop);
        } catch (const Failure& failure) {
            throw with_kept_pieces(failure, tenancy->folder);
        }
    };
    const auto collect = [&](const std::string& file) {
        const std::string name = qc_piece_name(call_stamp, file);
        std::fputs(farm::tail_of(tenancy->folder.log(name)).c_str(), stderr);
        Result<report::Dossier> outcome = farm::QcPiece::load(tenancy->folder.piece(name)).outcome;
        if (!outcome && file_count == 1) {
            // The call may end with this failure, and there is nothing else to keep.
            tenancy->finish();
        }
        return value_or_throw(std::move(outcome));
    };
    const Exit exit = qc_with(qc, {prepare, collect});
    tenancy->finish();
    return exit;
}

} // namespace bp::cli
