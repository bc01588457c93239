#include "dif/framing.hpp"

#include "dif/picture.hpp"

namespace bp::dif {
namespace {

constexpr std::int64_t largest_picture_bytes = 48 * sequence_bytes;
/// How far into a file the first sequence is looked for.
constexpr std::int64_t searched_bytes = 64 * largest_picture_bytes;
/// A longer step of the timecode at a slip is taken for a new recording.
constexpr int most_seconds_lost = 5;

/// The start of a sequence.
struct Mark {
    std::int64_t position = 0;
    /// Within its picture.
    int sequence = 0;
};

class Framer {
public:
    Framer(const ByteSource& read, std::int64_t size) : read_(read), size_(size) {}

    Framing find() {
        Mark mark = begin();
        while (const auto next = after(mark)) {
            close_pictures(mark, *next);
            mark = *next;
        }
        end(mark);
        if (found_.pictures.empty()) {
            throw Refusal("it is cut short within its first frame");
        }
        return std::move(found_);
    }

private:
    [[nodiscard]] const System& system() const { return *found_.system; }
    [[nodiscard]] std::int64_t picture_bytes() const { return system().bytes(); }

    /// Where its picture ends if nothing more goes wrong.
    [[nodiscard]] std::int64_t end_of(const Mark& mark) const {
        return mark.position +
               (std::int64_t{system().sequences() - mark.sequence} * sequence_bytes);
    }

    [[nodiscard]] std::optional<Mark> mark_in(Bytes bytes, std::int64_t position) const {
        if (!starts_sequence(bytes)) {
            return std::nullopt;
        }
        const auto sequence = system().sequence_of(*BlockId::of(bytes));
        return sequence ? std::optional(Mark{position, *sequence}) : std::nullopt;
    }

    [[nodiscard]] std::optional<Mark> mark_at(std::int64_t position) const {
        return mark_in(read_({position, position + head_bytes}), position);
    }

    [[nodiscard]] std::optional<Mark> search(std::int64_t from) const {
        constexpr std::int64_t step = 4 * sequence_bytes;
        for (; from < size_; from += step) {
            const std::vector<std::uint8_t> bytes = read_({from, from + step + head_bytes});
            for (std::int64_t at = 0; at < std::min(step, std::ssize(bytes)); ++at) {
                if (const auto mark = mark_in(Bytes(bytes).subspan(at), from + at)) {
                    return mark;
                }
            }
        }
        return std::nullopt;
    }

    Mark begin() {
        std::int64_t from = 0;
        for (; from < std::min(size_, searched_bytes); from += largest_picture_bytes) {
            found_.system = identify(read_({from, from + largest_picture_bytes + head_bytes}));
            if (found_.system != nullptr) {
                break;
            }
        }
        std::optional<Mark> first = found_.system != nullptr ? search(from) : std::nullopt;
        if (!first) {
            throw Refusal("it looks like DV, but no frame header can be found");
        }
        // A picture of which most is there is kept, at either end.
        while (first && 2 * end_of(*first) <= picture_bytes() && is_cut_into(*first)) {
            first = search(first->position + head_bytes);
        }
        if (!first) {
            throw Refusal("it is cut short within its first frame");
        }
        const auto is_first_half = [this](std::int64_t position) {
            const std::vector<std::uint8_t> head = read_({position, position + head_bytes});
            return starts_sequence(head) && BlockId::of(head)->channel < 2;
        };
        hides_halves_ =
            system().is_paired() && is_first_half(first->position) && is_first_half(end_of(*first));
        start_ = std::max<std::int64_t>(end_of(*first) - picture_bytes(), 0);
        found_.skipped = start_ % picture_bytes();
        add_overwritten(found_.skipped, start_ / picture_bytes());
        return *first;
    }

    /// A first picture that merely lost bytes still opens the file.
    [[nodiscard]] bool is_cut_into(const Mark& mark) const {
        const auto index = index_of(read_({0, block_bytes}), system());
        return mark.sequence > 0 && index != 0;
    }

    /// Whole pictures are passed over while the next one is where it should be.
    [[nodiscard]] std::optional<Mark> after(const Mark& mark) const {
        if (const auto next = mark_at(end_of(mark)); next && next->sequence == 0) {
            return next;
        }
        const auto next = mark_at(mark.position + sequence_bytes);
        return next ? next : search(mark.position + 1);
    }

    /// It counts pictures.
    [[nodiscard]] std::optional<Timecode> label_at(std::int64_t position) const {
        const std::vector<std::uint8_t> head = read_({position, position + head_bytes});
        if (const System* own = identify(head); own != nullptr && own != &system()) {
            return std::nullopt;
        }
        const auto label =
            starts_sequence(head) ? sequence_label(head, system().is_50_hz) : std::nullopt;
        if (!label) {
            return std::nullopt;
        }
        const int pictures = system().pictures_in_frame();
        const int half = system().is_paired() ? BlockId::of(head)->channel / 2 : 0;
        return Timecode((label->count() * pictures) + half, label->base() * pictures,
                        label->drop_frame());
    }

    /// How many pictures further `next` is, across a slip. The timecode tells if it is running.
    [[nodiscard]] std::int64_t pictures_across_slip(const Mark& mark, const Mark& next) const {
        const std::int64_t by_address = next.sequence <= mark.sequence ? 1 : 0;
        auto before = label_at(mark.position);
        auto now = label_at(next.position);
        if (before && now && hides_halves_) {
            // The first picture of a pair is the one that shares its label with the next.
            const auto following = label_at(end_of(next));
            before = *before + (std::ssize(found_.pictures) % 2);
            now = *now + (following && following != now ? 1 : 0);
        }
        if (!before || !now || now->since(*before) > most_seconds_lost * now->base()) {
            return by_address;
        }
        const auto earlier =
            found_.pictures.empty() ? std::nullopt : label_at(found_.pictures.back().first);
        const bool is_running = earlier && earlier != label_at(mark.position);
        return is_running ? now->since(*before) : std::max(now->since(*before), by_address);
    }

    /// The timecode goes on as if nothing lay between them, so what does was added.
    [[nodiscard]] bool runs_on_across(const Mark& mark, const Mark& next) const {
        const auto before = label_at(mark.position);
        const auto now = label_at(next.position);
        return before && now && !hides_halves_ && *now == *before + 1 &&
               next.sequence <= mark.sequence;
    }

    /// The first of the blocks that lead up to a mark in order.
    [[nodiscard]] std::int64_t run_start(const Mark& mark, std::int64_t limit) const {
        std::int64_t start = mark.position;
        for (int index = (mark.sequence * sequence_blocks) - 1;
             index >= 0 && start - block_bytes > limit &&
             index_of(read_({start - block_bytes, start}), system()) == index;
             --index) {
            start -= block_bytes;
        }
        return start;
    }

    void add_overwritten(std::int64_t from, std::int64_t count) {
        for (; count > 0; --count, from += picture_bytes()) {
            found_.pictures.push_back({from, from + picture_bytes()});
        }
    }

    /// Lists the pictures that end between two marks.
    void close_pictures(const Mark& mark, const Mark& next) {
        const std::int64_t distance = end_of(next) - end_of(mark);
        const bool is_in_step = distance > 0 && distance % picture_bytes() == 0;
        if (is_in_step && (distance == picture_bytes() || !runs_on_across(mark, next))) {
            found_.pictures.push_back({start_, end_of(mark)});
            add_overwritten(end_of(mark), (distance / picture_bytes()) - 1);
            start_ = end_of(next) - picture_bytes();
        } else if (const auto count = distance == 0 ? 0 : pictures_across_slip(mark, next);
                   count > 0) {
            const std::int64_t start = run_start(next, mark.position);
            found_.pictures.push_back({start_, start});
            found_.pictures.insert(found_.pictures.end(), count - 1, {start, start});
            start_ = start;
        }
    }

    void end(const Mark& mark) {
        const std::int64_t end = end_of(mark);
        if (2 * (end - size_) >= picture_bytes()) {
            found_.left_over = size_ - start_;
            return;
        }
        found_.pictures.push_back({start_, std::min(end, size_)});
        const std::int64_t rest = std::max<std::int64_t>(size_ - end, 0);
        add_overwritten(end, rest / picture_bytes());
        found_.left_over = rest % picture_bytes();
    }

    const ByteSource& read_;
    std::int64_t size_;
    Framing found_;
    /// Of the picture that is not yet listed.
    std::int64_t start_ = 0;
    /// Some encoders of 720p put both pictures of a pair on the channels of the first.
    bool hides_halves_ = false;
};

} // namespace

Framing find_pictures(const ByteSource& read, std::int64_t size) {
    return Framer(read, size).find();
}

} // namespace bp::dif
