// Reads the fields of ld-decode and vhs-decode.
#include "composite/files/reading.hpp"
#include "composite/files/tbc_notes.hpp"
#include "composite/plugins.hpp"

#include "base/failure.hpp"
#include "base/files.hpp"
#include "base/text_file.hpp"
#include "signal/file_source.hpp"
#include "signal/median.hpp"

#include <backporch/files.h>
#include <fmt/core.h>

#include <filesystem>

namespace bp::composite {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_json_megabytes = 1024;

/// Either file of a Y/C pair opens both.
std::string luma_path_for(const std::string& path) {
    fs::path luma(path);
    const std::string stem = luma.stem();
    constexpr std::string_view suffix = "_chroma";
    if (stem.ends_with(suffix)) {
        luma.replace_filename(stem.substr(0, stem.size() - suffix.size()) +
                              luma.extension().string());
    }
    return fs::exists(luma) ? luma.string() : path;
}

tbc::Notes notes_beside(const std::string& path) {
    const std::string name = fs::path(path).filename().string() + ".json";
    if (!fs::exists(path + ".json")) {
        throw Refusal(fmt::format("{} must lie beside it, to tell its size and levels{}", name,
                                  fs::exists(path + ".db") ? "; its .db file is not read" : ""));
    }
    try {
        return tbc::parse_notes(base::read_text_file(path + ".json", most_json_megabytes).text);
    } catch (const Failure& failure) {
        throw Refusal(name + ": " + failure.what());
    }
}

/// vhs-decode widens its levels by a tenth, to leave room.
tbc::Codes told_codes(const tbc::Notes& notes) {
    tbc::Codes codes = notes.codes;
    if (std::abs(codes.white - (1.1 * tbc::Codes::usual(*notes.system->scanning, false).white)) <
        2) {
        codes.black /= 0.9;
        codes.white /= 1.1;
    }
    return codes;
}

class TbcFile {
public:
    explicit TbcFile(Setup& setup)
        : path_(luma_path_for(setup.path())), notes_(notes_beside(path_)), luma_(path_),
          codes_(told_codes(notes_)) {
        const fs::path chroma = tbc::chroma_path(path_);
        const bool is_pair = notes_.has_chroma_file.value_or(fs::exists(chroma));
        if (is_pair && fs::exists(chroma)) {
            chroma_.emplace(chroma);
        } else if (is_pair || fs::exists(chroma)) {
            setup.warn(chroma.filename().string() +
                       (is_pair ? " is missing, so there is no colour"
                                : " does not belong to it, and is not read"));
        }
        pair_fields(setup, fields_present(setup));
        setup.output.frames = std::ssize(frames_);
        setup.output.records[BP_RECORD_CODING] = chroma_ ? "TBC, a Y/C pair" : "TBC, composite";
        for (const std::string& file : {path_, path_ + ".json", chroma.string()}) {
            setup.output.records[BP_RECORD_FILES_READ] += file + '\0';
        }
        survey(setup);
        const auto has_dropouts = [](const tbc::Field& field) { return field.dropouts > 0; };
        if (const auto count = std::ranges::count_if(notes_.fields, has_dropouts); count > 0) {
            setup.note(
                fmt::format("its JSON lists dropouts in {} field{}; they are shown as they are",
                            count, count == 1 ? "" : "s"));
        }
    }

    [[nodiscard]] Frame read(const Call& call) const {
        const Pair& pair = frames_[call.frame_number()];
        NewFrame frame = call.new_frame(
            std::vector<PlaneShape>(chroma_ ? 2 : 1, {notes_.frame_samples(), 1, 2}));
        read(pair, false, frame.write<std::int16_t>(0).row(0));
        if (chroma_) {
            read(pair, true, frame.write<std::int16_t>(1).row(0));
        }
        if (pair[0] == pair[1]) {
            frame.mark_damaged("a field is missing, and the other is shown twice");
        } else if (notes_.fields[pair[0]].is_padding || notes_.fields[pair[1]].is_padding) {
            frame.mark_damaged("the capture lacks this frame, and has padding in its place");
        }
        return frame;
    }

private:
    using Pair = std::array<std::int64_t, 2>;

    [[nodiscard]] std::int64_t fields_present(const Setup& setup) const {
        const std::int64_t bytes = chroma_ ? std::min(luma_.size(), chroma_->size()) : luma_.size();
        const std::int64_t present = bytes / (2 * notes_.field_samples());
        const std::int64_t listed = std::ssize(notes_.fields);
        const std::string mismatch = fmt::format(
            "its JSON lists {} fields of {}x{}, but {} {:.6g}", listed, notes_.width, notes_.height,
            bytes < luma_.size() ? "its chroma file holds" : "it holds",
            static_cast<double>(bytes) / 2 / static_cast<double>(notes_.field_samples()));
        if (std::min(present, listed) < 2) {
            throw Refusal(mismatch + ", and a frame takes 2");
        }
        if (present < listed) {
            setup.report_damage(mismatch);
        } else if (bytes > listed * 2 * notes_.field_samples()) {
            setup.warn(mismatch + "; the rest is left out");
        }
        return std::min(present, listed);
    }

    void pair_fields(const Setup& setup, std::int64_t count) {
        for (std::int64_t field = 0; field < count; ++field) {
            if (field + 1 < count && notes_.fields[field].is_first &&
                !notes_.fields[field + 1].is_first) {
                frames_.push_back({field, field + 1});
                ++field;
            } else if (field == 0 || field + 1 == count) {
                setup.note(fmt::format("its {} field has no partner, and is left out",
                                       field == 0 ? "opening" : "last"));
            } else {
                frames_.push_back({field, field});
            }
        }
        if (std::ranges::all_of(frames_, [](const Pair& pair) { return pair[0] == pair[1]; })) {
            throw Refusal("no first field in its JSON is followed by a second");
        }
    }

    /// Settles the levels, the column of 0H and the system from up to four frames.
    void survey(Setup& setup) {
        const System& told = *notes_.system;
        const Scanning& scanning = *told.scanning;
        const bool is_told =
            std::abs(codes_.blanking - codes_.black) < (codes_.white - codes_.black) / 8;
        const double lift = codes_.black - (is_told ? codes_.blanking
                                                    : tbc::Codes::usual(scanning, false).blanking);
        bool has_setup = scanning.lines == 525 && lift > 0.04 * (codes_.white - codes_.black);
        set_blanking(has_setup);

        std::vector<std::int16_t> luma(notes_.frame_samples());
        std::vector<std::int16_t> chroma(luma.size());
        Identity identity;
        Sync sync;
        std::int64_t frame = 0;
        for (int part = 0; part < 4 && identity.system == nullptr; ++part) {
            frame = part * std::ssize(frames_) / 4;
            read(frames_[frame], false, luma);
            Signal signal{Run(luma, scanning)};
            if (chroma_) {
                read(frames_[frame], true, chroma);
                signal.chroma = Run(chroma, scanning);
            }
            sync = find_sync(signal.luma, told);
            identity = identify(signal, sync, scanning);
        }
        if (sync.is_found) {
            // ld-chroma-encoder lifts the porches along with black, which is no set-up.
            has_setup =
                has_setup && std::abs(sync[scanning.lines / 4].blanking - setup_millivolts) > 3;
            set_blanking(has_setup);
            find_column(sync);
        }
        CompositeFacts facts{
            .has_setup = has_setup ? 1 : 0, .setup_origin = Origin::from_file, .is_steady = 1};
        if (notes_.is_widescreen) {
            facts.aspect = *notes_.is_widescreen ? Rational(16, 9) : Rational(4, 3);
            facts.aspect_origin = Origin::from_file;
        }
        declare_signal(setup, settled_system(setup, identity, told), notes_.frame_samples(),
                       chroma_ ? 2 : 1, identity.place - frame, facts);
    }

    void set_blanking(bool has_setup) {
        codes_.blanking =
            codes_.black - (has_setup ? (codes_.white - codes_.black) * 7.5 / 92.5 : 0);
    }

    void find_column(const Sync& sync) {
        const Sync nominal = Sync::nominal(*notes_.system, notes_.frame_samples());
        std::vector<double> offsets;
        for (int line = 1; line <= notes_.system->scanning->lines; ++line) {
            offsets.push_back(sync[line].start - nominal[line].start);
        }
        const double offset = signal::median_of(offsets);
        skipped_ = std::abs(offset) < notes_.width / 2.0 ? std::lround(offset) : 0;
    }

    void read(const Pair& pair, bool is_chroma, std::span<std::int16_t> out) const {
        const base::InputFile& file = is_chroma ? *chroma_ : luma_;
        const std::int64_t field = notes_.field_samples();
        for (const int half : {0, 1}) {
            const std::span part = half == 0 ? out.first(field) : out.subspan(field);
            base::Pieces pieces;
            pieces.add(part.data(), part.size_bytes());
            if (file.read(2 * field * pair.at(half), std::move(pieces)) < 2 * std::ssize(part)) {
                throw std::runtime_error("the file has become shorter since it was opened");
            }
        }
        const auto zero = static_cast<float>(is_chroma ? tbc::chroma_zero : codes_.blanking);
        const auto gain =
            static_cast<float>(notes_.system->levels.white / (codes_.white - codes_.blanking));
        std::vector<float> millivolts;
        constexpr std::size_t chunk = 4096;
        for (std::span rest = out; !rest.empty(); rest = rest.subspan(millivolts.size())) {
            millivolts.resize(std::min(chunk, rest.size()));
            std::ranges::transform(
                rest.first(millivolts.size()), millivolts.begin(), [=](std::int16_t word) {
                    return (static_cast<float>(static_cast<std::uint16_t>(word)) - zero) * gain;
                });
            write_millivolts(millivolts, rest.data());
        }
        std::ranges::rotate(out, skipped_ >= 0 ? out.begin() + skipped_ : out.end() + skipped_);
    }

    std::string path_;
    tbc::Notes notes_;
    base::InputFile luma_;
    std::optional<base::InputFile> chroma_;
    tbc::Codes codes_;
    /// The columns before a frame's first sample. They go round to its end.
    std::int64_t skipped_ = 0;
    std::vector<Pair> frames_;
};

} // namespace

PluginPtr tbc_source() {
    return define<signal::FileSource<TbcFile>>(
        {.id = "tbc",
         .kind = BP_KIND_SOURCE,
         .title = "TBC reader",
         .summary = "Reads the composite or Y/C fields of ld-decode and vhs-decode, by their JSON.",
         .extensions = "tbc",
         .flags = BP_USES_PATH,
         .parameters = {file_system_parameter, aspect_parameter},
         .rank = [](const Setup& setup) { return rank_by_extension(setup, ".tbc"); }});
}

} // namespace bp::composite
