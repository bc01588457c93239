#include "ffmpeg-read/programs.hpp"

#include "base/text.hpp"
#include "base/unicode.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

namespace bp::reading {
namespace {

struct Program {
    int number = 0;
    std::string name;
    Streams streams;

    /// Tables also list streams that the file does not hold, and those have no format.
    [[nodiscard]] std::int64_t largest_picture() const {
        std::int64_t largest = 0;
        for (const AVStream* stream : streams) {
            const AVCodecParameters& coding = *stream->codecpar;
            if (is_film(*stream) && avcodec_find_decoder(coding.codec_id) != nullptr) {
                largest = std::max(largest, std::int64_t{coding.width} * coding.height);
            }
        }
        return largest;
    }
    [[nodiscard]] bool has_sound() const {
        return std::ranges::any_of(
            streams, [](const AVStream* stream) { return stream->codecpar->sample_rate > 0; });
    }
    [[nodiscard]] bool has_content() const { return largest_picture() > 0 || has_sound(); }
    /// It may have pictures or sound further on than FFmpeg looks.
    [[nodiscard]] bool is_unseen() const {
        const auto plays = [](const AVStream* stream) {
            return is_film(*stream) || stream->codecpar->codec_type == AVMEDIA_TYPE_AUDIO;
        };
        return !has_content() && (streams.empty() || std::ranges::any_of(streams, plays));
    }

    [[nodiscard]] std::string title() const {
        std::vector<std::string> remarks;
        if (!name.empty()) {
            remarks.push_back(name);
        }
        if (is_unseen()) {
            remarks.emplace_back("nothing to decode near the start");
        } else if (largest_picture() == 0) {
            remarks.emplace_back(has_sound() ? "sound only" : "no pictures or sound");
        }
        return remarks.empty() ? std::to_string(number)
                               : fmt::format("{} ({})", number, base::join(remarks, ", "));
    }
};

std::string program_name(const AVProgram& program) {
    const AVDictionaryEntry* tag = av_dict_get(program.metadata, "service_name", nullptr, 0);
    std::u32string name = base::decoded(tag == nullptr ? "" : tag->value);
    // DVB marks emphasis with control codes, which its wide tables have from E080 (EN 300 468,
    // A.1).
    std::erase_if(name, [](char32_t each) {
        return each < 0x20 || (each >= 0x7F && each < 0xA0) || (each >= 0xE080 && each < 0xE0A0);
    });
    return std::string(base::trimmed(base::encoded(name)));
}

/// Not the services that only the SDT names.
std::vector<Program> programs_of(const LibavInput& input) {
    std::vector<Program> programs;
    for (const AVProgram* listed :
         std::span(input.context().programs, input.context().nb_programs)) {
        Program program{listed->id, program_name(*listed), {}};
        for (const unsigned index : std::span(listed->stream_index, listed->nb_stream_indexes)) {
            program.streams.push_back(input.streams()[index]);
        }
        std::ranges::sort(program.streams, {}, &AVStream::index);
        if (listed->pmt_pid > 0 || !program.streams.empty()) {
            programs.push_back(std::move(program));
        }
    }
    return programs;
}

std::string list_of(const std::vector<Program>& programs) {
    std::vector<std::string> titles(programs.size());
    std::ranges::transform(programs, titles.begin(), &Program::title);
    return base::join(titles, ", ");
}

/// A radio program may announce pictures that it never sends.
Streams present_streams_of(const Program& program, const Context& context) {
    const auto is_absent = [](const AVStream* stream) {
        return is_film(*stream) && stream->codecpar->width == 0;
    };
    Streams streams = program.streams;
    if (program.largest_picture() == 0 && std::erase_if(streams, is_absent) > 0) {
        context.warn(fmt::format("program {} announces pictures, but has none near its start; only "
                                 "its sound is read",
                                 program.number));
    }
    return streams;
}

Streams streams_of_named(const std::vector<Program>& programs, const Context& context) {
    const std::int64_t number = context.integer(program_parameter);
    const auto found = std::ranges::find(programs, number, &Program::number);
    if (found == programs.end()) {
        throw Refusal(fmt::format("it has no program {}; it has {}", number, list_of(programs)));
    }
    if (found->is_unseen()) {
        throw Refusal(fmt::format("program {} cannot be read: its formats must be found near the "
                                  "start of the file, and nothing of it can be decoded there. If "
                                  "it starts later, cut the file there; it has {}",
                                  number, list_of(programs)));
    }
    if (!found->has_content()) {
        throw Refusal(
            fmt::format("it holds no pictures or sound of program {} that can be decoded; "
                        "it has {}",
                        number, list_of(programs)));
    }
    return present_streams_of(*found, context);
}

std::string pids_of(const Streams& streams) {
    std::vector<std::string> pids;
    for (const AVStream* stream : streams) {
        pids.push_back(std::to_string(stream->id));
    }
    return base::join(pids, ", ");
}

const AVStream* named_teletext(const Streams& teletexts, const Context& context) {
    const std::int64_t pid = context.integer(teletext_parameter);
    const auto found = std::ranges::find(teletexts, pid, &AVStream::id);
    if (found == teletexts.end()) {
        throw Refusal(
            teletexts.empty()
                ? fmt::format("it has no teletext beside pictures, on PID {} or any other", pid)
                : fmt::format("its program has no teletext on PID {}, but on {}", pid,
                              pids_of(teletexts)));
    }
    return *found;
}

bool names_teletext(Use use, const Context& context) {
    return use == Use::decoding && context.has(teletext_parameter);
}

} // namespace

bool is_film(const AVStream& stream) {
    constexpr int decoration = AV_DISPOSITION_ATTACHED_PIC | AV_DISPOSITION_TIMED_THUMBNAILS;
    return stream.codecpar->codec_type == AVMEDIA_TYPE_VIDEO &&
           (stream.disposition & decoration) == 0;
}

void refuse_choice_of_program(Use use, const Context& context) {
    if (context.has(program_parameter)) {
        throw Refusal(fmt::format("it has no program {}, nor any other: only transport streams "
                                  "have programs",
                                  context.integer(program_parameter)));
    }
    if (names_teletext(use, context)) {
        throw Refusal("it has no teletext PID: only the programs of transport streams have one");
    }
}

Streams streams_of_program(const LibavInput& input, Use use, const Context& context) {
    std::vector<Program> programs = programs_of(input);
    if (programs.empty()) {
        refuse_choice_of_program(use, context);
    } else if (context.has(program_parameter)) {
        return streams_of_named(programs, context);
    }
    std::vector<Program> unseen;
    std::ranges::copy_if(programs, std::back_inserter(unseen), &Program::is_unseen);
    std::erase_if(programs, std::not_fn(&Program::has_content));
    if (programs.empty() || input.context().nb_programs < 2) {
        return {input.streams().begin(), input.streams().end()};
    }
    const auto best = std::ranges::max_element(programs, {}, &Program::largest_picture);
    const Program taken = std::move(*best);
    programs.erase(best);
    if (!programs.empty()) {
        context.warn(fmt::format("only program {} is read; it also has {}. Choose one with --from "
                                 "{}:program={}, or in the inspector",
                                 taken.title(), list_of(programs),
                                 use == Use::decoding ? "ffmpeg" : "packets", programs[0].number));
    }
    if (!unseen.empty()) {
        context.warn("it also lists programs that cannot be read: " + list_of(unseen));
    }
    return present_streams_of(taken, context);
}

const AVStream* choose_teletext(const Streams& streams, bool can_read_it, Use use,
                                const Context& context) {
    Streams teletexts;
    Streams subtitles;
    for (const AVStream* stream : streams) {
        if (stream->codecpar->codec_id == AV_CODEC_ID_DVB_TELETEXT && can_read_it) {
            teletexts.push_back(stream);
        } else if (stream->codecpar->codec_type == AVMEDIA_TYPE_SUBTITLE) {
            subtitles.push_back(stream);
        }
    }
    if (!subtitles.empty()) {
        context.warn(teletexts.empty() ? "its subtitles are left out"
                                       : "its subtitles are left out, but for those in teletext");
    }
    const auto is_teletext = [](const AVStream* each) {
        return each->codecpar->codec_id == AV_CODEC_ID_DVB_TELETEXT;
    };
    if (use == Use::decoding && std::ranges::any_of(subtitles, is_teletext)) {
        context.note("teletext is read only beside the pictures of a transport stream, or from its "
                     "packets with --from ts");
    }
    if (names_teletext(use, context)) {
        return named_teletext(teletexts, context);
    }
    if (teletexts.size() > 1) {
        context.warn(fmt::format("it has teletext on the PIDs {}; only the first is read. Choose "
                                 "another with --from ffmpeg:teletext-pid={}",
                                 pids_of(teletexts), teletexts[1]->id));
    }
    return teletexts.empty() ? nullptr : teletexts[0];
}

} // namespace bp::reading
