#include "stills/still_files.hpp"

#include "base/files.hpp"
#include "base/sequence_files.hpp"
#include "base/text.hpp"
#include "stills/dat.hpp"

extern "C" {
#include <libavformat/avformat.h>
}

#include <fmt/core.h>

namespace bp::stills {
namespace {

/// A few lines.
constexpr std::size_t head_bytes = 1 << 14;

const sdi::Raster* chosen_raster(const Setup& setup) {
    const std::string name = base::lower_case(base::trimmed(setup.text(standard_parameter)));
    if (name == "auto") {
        return nullptr;
    }
    const sdi::Raster& raster = sdi::raster_named(name);
    if (std::ranges::count(still_rasters(), &raster) == 0) {
        throw Refusal("a still is 576i25 or 486i29.97, not " + raster.name);
    }
    return &raster;
}

std::optional<FileType> known_type(const Setup& setup, const base::InputFile& file) {
    if (const auto chosen = type_of_name('.' + setup.text(type_parameter))) {
        return chosen;
    }
    return starts_like_dat(file.read(0, head_bytes)) ? FileType::dat : type_of_name(setup.path());
}

/// Other formats share the extensions, such as the .dat of a Video CD.
bool is_in_another_format(const base::InputFile& file) {
    constexpr std::size_t probe_bytes = 1 << 20;
    std::string head = file.read(0, probe_bytes);
    const auto size = static_cast<int>(head.size());
    head.resize(head.size() + AVPROBE_PADDING_SIZE);
    const AVProbeData data{
        .filename = "", .buf = reinterpret_cast<unsigned char*>(head.data()), .buf_size = size};
    int score = AVPROBE_SCORE_RETRY;
    return av_probe_input_format2(&data, 1, &score) != nullptr;
}

bool has_reserved_codes(std::string_view bytes) {
    return bytes.find_first_of(std::string_view("\0\xFF", 2)) != std::string_view::npos;
}

} // namespace

StillFiles::StillFiles(const Setup& setup) {
    const bool is_sequence = base::names_sequence(setup.path());
    if (is_sequence) {
        list_sequence(setup);
    } else {
        paths_ = {std::filesystem::absolute(setup.path())};
    }
    const sdi::Raster* raster = chosen_raster(setup);
    for (const std::string& path : paths_) {
        try {
            const base::InputFile file(path);
            if (form_.raster == nullptr) {
                form_ = form_of_file(file.size(), known_type(setup, file), raster);
                stills_in_each_ = is_sequence ? 1 : file.size() / form_.bytes();
            }
            if (is_sequence && file.size() != form_.bytes()) {
                throw Refusal(fmt::format("it has {} bytes, but a {} has {}", file.size(),
                                          form_.name(), form_.bytes()));
            }
        } catch (const Refusal& refusal) {
            const std::string name = std::filesystem::path(path).filename();
            throw is_sequence ? Refusal(fmt::format("'{}': {}", name, refusal.what())) : refusal;
        }
    }
}

void StillFiles::list_sequence(const Setup& setup) {
    if (std::filesystem::is_directory(setup.path())) {
        throw Refusal("it is a folder; name its stills with a pattern such as shot.%04d.yuv");
    }
    const base::SequenceFiles sequence = base::find_sequence(setup.path());
    paths_.reserve(sequence.files.size());
    for (const base::NumberedFile& file : sequence.files) {
        paths_.push_back(sequence.folder / file.name);
    }
    const auto gap =
        std::ranges::adjacent_find(sequence.files, [](const auto& one, const auto& next) {
            return next.number != one.number + 1;
        });
    if (gap != sequence.files.end()) {
        setup.warn(fmt::format("its numbers have a gap after '{}'; the stills are played one "
                               "after another",
                               gap->name));
    }
}

std::string StillFiles::read(std::int64_t still) const {
    const std::string& path = paths_.at(still / stills_in_each_);
    std::string bytes =
        base::InputFile(path).read((still % stills_in_each_) * form_.bytes(), form_.bytes());
    if (std::ssize(bytes) != form_.bytes()) {
        throw Refusal(fmt::format("'{}' has been cut short since it was opened", path));
    }
    return bytes;
}

int rank_as_still(const Setup& setup) {
    // A .dat is so like a .sdi that the reader of those is sure of it too.
    constexpr int by_references = 100;
    // Above FFmpeg's last resort, and below any reader that goes by an extension of its own.
    constexpr int by_name_or_size = 20;
    const bool has_its_name = type_of_name(setup.path()).has_value();
    if (!std::filesystem::is_regular_file(setup.path())) {
        return has_its_name && !std::filesystem::exists(setup.path()) ? by_name_or_size : 0;
    }
    const base::InputFile file(setup.path());
    const std::string head = file.read(0, head_bytes);
    const bool has_its_size = form_of_size(file.size()).has_value();
    if (starts_like_dat(head) && (has_its_name || has_its_size)) {
        return by_references;
    }
    if (has_its_name && has_its_size) {
        return by_name_or_size;
    }
    const bool is_likely = has_its_name || (has_its_size && !has_reserved_codes(head));
    return is_likely && !is_in_another_format(file) ? by_name_or_size : 0;
}

} // namespace bp::stills
