#include "vbi-data/captions/scc.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "vbi-data/bits.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bp::vbi::captions {
namespace {

constexpr int base = 30;
constexpr Rational file_rate{30000, 1001};

/// The same reading of the clock. A label that does not exist becomes the next that does.
Timecode relabelled(Timecode::Label label, bool drop_frame) {
    for (label.frames = std::min(label.frames, base - 1); label.frames < base; ++label.frames) {
        if (const auto timecode = Timecode::from_label(label, base, drop_frame)) {
            return *timecode;
        }
    }
    throw Failure::refused("its start is no timecode");
}

std::vector<std::string> words_of(std::string_view line) {
    std::string text(line);
    for (std::size_t at = 0; (at = text.find("\u00A0", at)) != std::string::npos;) {
        text.replace(at, 2, "  ");
    }
    std::ranges::replace(text, '\t', ' ');
    std::vector<std::string> words = base::split(text, ' ');
    std::erase_if(words, [](const std::string& word) { return word.empty() || word == "\x1A"; });
    return words;
}

Timecode timecode_of(std::string word) {
    std::ranges::replace(word, '.', ';');
    std::ranges::replace(word, ',', ';');
    const std::optional<Timecode::Label> label = Timecode::split(word);
    if (!label || !Timecode::from_label(*label, base, false)) {
        throw Failure::refused(fmt::format("'{}' is no timecode", word.substr(0, 20)));
    }
    return relabelled(*label, word.find(';') != std::string::npos);
}

Pair pair_of(const std::string& word, Losses& losses) {
    const std::optional<unsigned> bytes = word.size() == 4 ? parse_hex(word, 4) : std::nullopt;
    if (!bytes) {
        throw Failure::refused(
            fmt::format("'{}' is not four hexadecimal digits", word.substr(0, 20)));
    }
    if (!is_odd(*bytes >> 8) || !is_odd(*bytes & 0xFF)) {
        losses.add("a byte has the wrong parity, which is put right");
    }
    return {static_cast<std::uint8_t>(bits_of(*bytes, 8, 7)),
            static_cast<std::uint8_t>(bits_of(*bytes, 0, 7))};
}

Timecode::Label usual_start(const std::vector<std::string_view>& lines, const Stream& stream,
                            Losses& losses) {
    const Timecode own = stream.label_of(0);
    for (std::size_t count = lines.size(); count > 0; --count) {
        const std::vector<std::string> words = words_of(lines[count - 1]);
        if (words.empty()) {
            continue;
        }
        const Result<Timecode> last = attempt([&] { return timecode_of(words[0]); });
        if (!last || last->count() >= relabelled(own.label(), last->drop_frame()).count()) {
            break;
        }
        losses.add(fmt::format("it ends before the material's timecode of {}, so its times are "
                               "taken to count from the first frame",
                               own.to_string()));
        return {};
    }
    return own.label();
}

class Parser {
public:
    Parser(const Stream& stream, Timecode::Label start, Losses& losses)
        : stream_(stream), start_(start), losses_(losses) {}

    void take(const std::vector<std::string>& words) {
        const std::int64_t due = frame_of(timecode_of(words.front()));
        if (due < 0) {
            losses_.add("captions that come before the first frame are left out");
            return;
        }
        if (due < last_due_) {
            throw Failure::refused("its timecode is earlier than the one before");
        }
        if (schedule_.empty() && due >= stream_.frames) {
            losses_.add("the first caption comes after the last frame; if the file's timecode does "
                        "not start where the material's does, give a start");
        }
        if (next_ > due + 2) {
            losses_.add("captions are late, as those before them are still being sent");
        }
        last_due_ = due;
        next_ = std::max(next_, due);
        for (const std::string& word : std::span(words).subspan(1)) {
            schedule_.emplace_hint(schedule_.end(), next_++, pair_of(word, losses_));
        }
        has_lines_ = true;
    }

    Schedule finish() {
        if (!has_lines_) {
            throw Failure::refused("it holds no captions from the first frame on");
        }
        return std::move(schedule_);
    }

private:
    [[nodiscard]] std::int64_t frame_of(Timecode timecode) const {
        const std::int64_t count =
            timecode.count() - relabelled(start_, timecode.drop_frame()).count();
        return (count / file_rate * stream_.rate).round();
    }

    const Stream& stream_;
    Timecode::Label start_;
    Losses& losses_;
    Schedule schedule_;
    std::int64_t next_ = 0;
    std::int64_t last_due_ = 0;
    bool has_lines_ = false;
};

} // namespace

Schedule parse_scc(std::string_view text, const Stream& stream,
                   std::optional<Timecode::Label> start, Losses& losses) {
    const std::vector<std::string_view> lines = base::lines_of(text);
    Parser parser(stream, start ? *start : usual_start(lines, stream, losses), losses);
    int number = 0;
    for (const std::string_view line : lines) {
        losses.move_to(++number);
        const std::vector<std::string> words = words_of(line);
        try {
            if (!words.empty() &&
                base::lower_case(words[0]).find("scenarist_scc") == std::string::npos) {
                parser.take(words);
            }
        } catch (const Failure& failure) {
            throw failure.in(fmt::format("line {}", number));
        }
    }
    return parser.finish();
}

Timecode scc_label(const Stream& stream, std::int64_t frame) {
    const bool drop_frame = !stream.timecode || stream.timecode->drop_frame() ||
                            (stream.rate != file_rate && stream.rate != file_rate * 2);
    Timecode::Label start = stream.label_of(0).label();
    start.frames /= stream.rate > base ? 2 : 1;
    return relabelled(start, drop_frame) + (frame / stream.rate * file_rate).round();
}

} // namespace bp::vbi::captions
